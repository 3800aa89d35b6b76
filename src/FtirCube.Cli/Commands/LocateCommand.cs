using System.CommandLine;

namespace FtirCube.Cli.Commands;

internal static class LocateCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new ExampledCommand("locate", "Not built yet.", "locate");
        command.SetAction(_ =>
        {
            terminal.Fail("Not built yet.");
            return ExitCode.Fault;
        });
        return command;
    }
}
