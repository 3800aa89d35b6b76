using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace FtirCube.Cli;

/// <summary>A command whose help ends with an example.</summary>
internal sealed class ExampledCommand(string name, string summary, string example) : Command(name, summary)
{
    private string Example => example;

    /// <summary>Prints the usual help, then the example.</summary>
    public sealed class Help : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int code = new HelpAction().Invoke(parseResult);
            if (parseResult.CommandResult.Command is ExampledCommand command)
            {
                parseResult.InvocationConfiguration.Output.WriteLine($"Example:{Environment.NewLine}  ftircube {command.Example}");
            }
            return code;
        }
    }
}
