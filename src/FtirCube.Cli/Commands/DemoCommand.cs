using System.CommandLine;

namespace FtirCube.Cli.Commands;

internal static class DemoCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new ExampledCommand("demo", "Not built yet.", "demo");
        command.SetAction(_ =>
        {
            terminal.Fail("Not built yet.");
            return ExitCode.Fault;
        });
        return command;
    }
}
