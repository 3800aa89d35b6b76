using System.CommandLine;

namespace FtirCube.Cli.Commands;

internal static class ProcessCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new ExampledCommand("process", "Not built yet.", "process");
        command.SetAction(_ =>
        {
            terminal.Fail("Not built yet.");
            return ExitCode.Fault;
        });
        return command;
    }
}
