using System.CommandLine;

namespace FtirCube.Cli.Commands;

internal static class CharacterizeCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new ExampledCommand("characterize", "Not built yet.", "characterize");
        command.SetAction(_ =>
        {
            terminal.Fail("Not built yet.");
            return ExitCode.Fault;
        });
        return command;
    }
}
