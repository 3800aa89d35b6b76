using System.CommandLine;

namespace FtirCube.Cli.Commands;

internal static class TransformCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new ExampledCommand("transform", "Not built yet.", "transform");
        command.SetAction(_ =>
        {
            terminal.Fail("Not built yet.");
            return ExitCode.Fault;
        });
        return command;
    }
}
