using System.CommandLine;

namespace FtirCube.Cli.Commands;

internal static class CampaignCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new ExampledCommand("campaign", "Not built yet.", "campaign");
        command.SetAction(_ =>
        {
            terminal.Fail("Not built yet.");
            return ExitCode.Fault;
        });
        return command;
    }
}
