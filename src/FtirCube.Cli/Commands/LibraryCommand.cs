using System.CommandLine;

namespace FtirCube.Cli.Commands;

internal static class LibraryCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new ExampledCommand("library", "Not built yet.", "library");
        command.SetAction(_ =>
        {
            terminal.Fail("Not built yet.");
            return ExitCode.Fault;
        });
        return command;
    }
}
