using System.CommandLine;
using System.Globalization;
using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Devices;
using FtirCube.Kernels.Cpu;
using FtirCube.Processing;

namespace FtirCube.Cli.Options;

/// <summary>What a command does with its cubes.</summary>
internal enum CubeUse
{
    /// <summary>It takes interferograms or spectra.</summary>
    Any,

    /// <summary>It corrects and transforms interferograms.</summary>
    Interferograms,

    /// <summary>It fits raw interferograms on the host.</summary>
    FewPixels,
}

/// <summary>The options of every command that reads cubes and computes on them.</summary>
internal sealed class CubeOptionSet
{
    private readonly Option<string> instrument = SharedOptions.Instrument();
    private readonly Option<string> radianceUnit = SharedOptions.RadianceUnit();
    private readonly Option<string> device = SharedOptions.Device();
    private readonly Option<string> mask = new("--mask") { Description = "Pixels that must not be used.", HelpName = "FILE" };

    private readonly Option<string> skip = new("--skip")
    {
        Description = "Corrections to turn off: spikes, brightness, frames, outliers, motion or all.",
        HelpName = "A,B",
    };

    private readonly Option<string> memory = new("--memory")
    {
        Description = "A bound on private memory, such as 800MB or 4GB. What does not fit goes to temporary files.",
        HelpName = "SIZE",
    };

    public CubeOptionSet(Command command, CubeUse use = CubeUse.Any)
    {
        Option[] leftOut = use switch { CubeUse.Any => [], CubeUse.Interferograms => [radianceUnit], _ => [radianceUnit, skip] };
        foreach (var option in new Option[] { instrument, radianceUnit, mask, skip, device, memory }.Except(leftOut))
        {
            command.Add(option);
        }
    }

    /// <summary>The files that these options name, which no output may overwrite.</summary>
    public string?[] Files(ParseResult parsed) => [parsed.GetValue(instrument), parsed.GetValue(mask)];

    public ComputeOptions Compute(ParseResult parsed) =>
        new() { Device = parsed.GetRequiredValue(device), MemoryBytes = parsed.GetValue(memory) is { } size ? Bytes(size) : null };

    /// <summary>For a command that computes on the host. A device is still checked, so that one script serves every command.</summary>
    public IEnumerable<Warning> UnusedDevice(ParseResult parsed) =>
        parsed.GetRequiredValue(device) is var name && name != "auto" && DeviceChoice.Open(Compute(parsed)).Device is not CpuDevice
            ? [new(WarningCode.DeviceNotUsed, $"This fit needs double precision, so it runs on the CPU and not on {name}.")] : [];

    public OptionalCorrections Corrections(ParseResult parsed) =>
        (parsed.GetValue(skip) ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(OptionalCorrections.All, (wanted, name) => wanted & ~Names.Parse<OptionalCorrections>(name, skip.Name));

    public ReadingOptions Reading(ParseResult parsed) => new()
    {
        InstrumentProfilePath = parsed.GetValue(instrument),
        RadianceUnit = parsed.GetValue(radianceUnit),
        MaskPath = parsed.GetValue(mask),
        MemoryBytes = Compute(parsed).CubeBytes,
    };

    /// <param name="masks">False for a background view to divide by, which need not have the scene's pixels.</param>
    public Func<string, Cube> Opener(ParseResult parsed, bool masks = true)
    {
        var reading = masks ? Reading(parsed) : Reading(parsed) with { MaskPath = null };
        return path => Cube.Open(path, reading);
    }

    private static long Bytes(string size)
    {
        string text = size.Trim().ToUpperInvariant().TrimEnd('B');
        double radix = text.EndsWith('I') ? 1024 : 1000;
        text = text.TrimEnd('I');
        int power = text.Length > 0 ? "KMGT".IndexOf(text[^1], StringComparison.Ordinal) + 1 : 0;
        return power > 0 && double.TryParse(text[..^1], NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number is > 0 and < 1e6
            ? (long)(number * Math.Pow(radix, power))
            : throw new BadInputException("--memory", $"'{size}' is no size.", "Give a number with its unit, such as 800MB or 4GB.");
    }
}
