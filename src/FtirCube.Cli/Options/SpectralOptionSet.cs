using System.CommandLine;
using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Spectra;

namespace FtirCube.Cli.Options;

/// <summary>The options that set the window and the channels.</summary>
internal sealed class SpectralOptionSet
{
    private readonly Option<string> apodization = new("--apodization")
    {
        Description = "norton-beer-medium, -weak or -strong, boxcar, triangle, hann, hamming, blackman-harris-3 or blackman-harris-4.",
        HelpName = "NAME",
        DefaultValueFactory = _ => "norton-beer-medium",
    };

    private readonly Option<double?> maxOpd = new("--max-opd")
    {
        Description = "The half-width of the window. Default: all that the scan offers.",
        HelpName = "CM",
    };

    private readonly Option<int?> fftLength = new("--fft-length")
    {
        Description = "Channels lie at multiples of 1 / (N x opd_step_cm). Default: the number of samples; up to twice that for "
            + "single-sided scans.",
        HelpName = "N",
    };

    private readonly Option<double[]> band = new("--band")
    {
        Description = "The channels to keep, in cm-1. Default: the cube's band_per_cm, else 700 1400, or all that it has.",
        HelpName = "LOW HIGH",
        Arity = new(2, 2),
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> lineShape = new("--line-shape")
    {
        Description = "Removes the distortion that `characterize line-shape` found.",
        HelpName = "FILE",
    };

    private readonly Option<double> maxGain = new("--line-shape-max-gain")
    {
        Description = "The most that --line-shape may amplify a sample and its noise.",
        HelpName = "FACTOR",
        DefaultValueFactory = _ => new SpectralOptions().LineShapeMaxGain,
    };

    public SpectralOptionSet(Command command)
    {
        foreach (var option in Options)
        {
            command.Add(option);
        }
    }

    public Option[] Options => [apodization, maxOpd, fftLength, band, lineShape, maxGain];

    /// <summary>Says which of the given options do nothing, because a cube has been transformed already.</summary>
    public IEnumerable<Warning> Idle(ParseResult parsed, Cube cube, PhaseOptionSet phase)
    {
        string[] given = GivenOptions.Among(parsed, [.. Options.Except([band]), .. phase.Options]);
        if (cube.Content != CubeContent.Interferograms && given is not [])
        {
            yield return new(WarningCode.OptionIgnored,
                $"{cube.Name} holds {SpectraSource.Holding(cube)}, so {string.Join(", ", given)} had no effect. "
                + "An instrument profile can state the line shape that its spectra have.");
        }
    }

    public string? LineShapePath(ParseResult parsed) => parsed.GetValue(lineShape);

    public SpectralOptions Read(ParseResult parsed, OptionalCorrections corrections) => new()
    {
        Apodization = Names.Parse<Apodization>(parsed.GetRequiredValue(apodization)
            .Replace("happ-genzel", "hamming", StringComparison.OrdinalIgnoreCase), apodization.Name),
        MaxOpdCm = parsed.GetValue(maxOpd),
        FftLength = parsed.GetValue(fftLength),
        BandPerCm = parsed.GetValue(band) is [var low, var high] ? (low, high) : null,
        LineShapePath = LineShapePath(parsed),
        LineShapeMaxGain = parsed.GetValue(maxGain),
        Corrections = corrections,
    };
}
