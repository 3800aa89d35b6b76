using System.CommandLine;

namespace FtirCube.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new ExampledCommand("simulate", "Not built yet.", "simulate");
        command.SetAction(_ =>
        {
            terminal.Fail("Not built yet.");
            return ExitCode.Fault;
        });
        return command;
    }
}
