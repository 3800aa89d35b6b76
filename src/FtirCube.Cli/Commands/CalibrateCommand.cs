using System.CommandLine;

namespace FtirCube.Cli.Commands;

internal static class CalibrateCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new ExampledCommand("calibrate", "Not built yet.", "calibrate");
        command.SetAction(_ =>
        {
            terminal.Fail("Not built yet.");
            return ExitCode.Fault;
        });
        return command;
    }
}
