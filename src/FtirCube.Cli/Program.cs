using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using FtirCube.Cli.Commands;

namespace FtirCube.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        StartupProfile.Use(args);

        // A card that has failed is given up, and must not end the process from a finalizer.
        System.Runtime.ExceptionServices.ExceptionHandling.SetUnhandledExceptionHandler(Kernels.Gpu.GpuCatalog.IsOfDriver);
        return Run(args, Terminal.OfProcess());
    }

    public static int Run(string[] args, Terminal terminal)
    {
        var root = new ExampledCommand(
            "ftircube", "Turns the cubes of imaging FTIR spectrometers into radiance and maps of gas clouds.", "demo")
        {
            new HelpOption { Action = new ExampledCommand.Help() },
            new VersionOption(),
            DemoCommand.Create(terminal),
            InfoCommand.Create(terminal),
            TransformCommand.Create(terminal),
            CalibrateCommand.Create(terminal),
            ProcessCommand.Create(terminal),
            CampaignCommand.Create(terminal),
            CharacterizeCommand.Create(terminal),
            LibraryCommand.Create(terminal),
            FluxCommand.Create(terminal),
            LocateCommand.Create(terminal),
            ExportCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            DevicesCommand.Create(terminal),
            BenchCommand.Create(terminal),
        };
        var parsed = root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            terminal.Fail($"{string.Join(' ', parsed.Errors.Select(Explain).Distinct())} See --help.");
            return ExitCode.BadInput;
        }
        try
        {
            return OptionName.Spelling(
                setting => $"--{setting}",
                () => parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false }));
        }
        catch (Exception error)
        {
            return Report(error, terminal);
        }
    }

    /// <summary>The parser speaks of .NET's types and of arity; users need to know what to type.</summary>
    private static string Explain(ParseError error)
    {
        int type = error.Message.IndexOf("as expected type", StringComparison.Ordinal);
        return error.SymbolResult switch
        {
            OptionResult { Option: { Arity.MinimumNumberOfValues: > 1 } option } =>
                $"{option.Name} takes {option.HelpName}: numbers with spaces between them.",
            _ when type > 0 =>
                $"{error.Message[..type]}as a {(error.Message[type..].Contains("Int32") ? "whole " : "")}number, without a unit.",
            _ => error.Message,
        };
    }

    private static int Report(Exception error, Terminal terminal)
    {
        switch (error)
        {
            case AggregateException { InnerException: { } first }:
                return Report(first, terminal);
            case OperationCanceledException:
                terminal.Fail("Interrupted. No output was left half-written.");
                return ExitCode.Interrupted;
            case BadInputException or Kernels.DeviceException or IOException or UnauthorizedAccessException:
                terminal.Fail(error.Message);
                return ExitCode.BadInput;
            default:
                terminal.Fail(Environment.GetEnvironmentVariable("FTIRCUBE_DEBUG") is null
                    ? $"A fault in FtirCube: {error.Message} Please report it; FTIRCUBE_DEBUG=1 prints the details."
                    : error.ToString());
                return ExitCode.Fault;
        }
    }
}
