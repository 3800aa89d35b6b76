using System.CommandLine;
using FtirCube.Calibration;
using FtirCube.Spectra;

namespace FtirCube.Cli.Options;

/// <summary>The options that say how a calibration is made.</summary>
internal sealed class CalibrationOptionSet
{
    private readonly CubeOptionSet cubes;
    private readonly Option<int> degree = PhaseDegree();

    private readonly Option<string> method = new("--method")
    {
        Description = "complex; real, for a ZPD that moves by fractions of a sample; or magnitude, for comparison.",
        HelpName = "NAME",
        DefaultValueFactory = _ => "complex",
    };

    private readonly Option<double?> smooth = new("--smooth")
    {
        Description = "Smooths the calibration over this width, to lower its noise.",
        HelpName = "PER_CM",
    };

    public CalibrationOptionSet(Command command, CubeOptionSet cubes)
    {
        this.cubes = cubes;
        foreach (var option in (Option[])[method, degree, smooth])
        {
            command.Add(option);
        }
        Spectral = new(command);
    }

    public SpectralOptionSet Spectral { get; }

    public Option<int> Degree => degree;

    public static Option<int> PhaseDegree() =>
        new("--phase-degree")
        {
            Description = "The degree of a polynomial phase.",
            HelpName = "N",
            DefaultValueFactory = _ => PolynomialPhase.DefaultDegree,
        };

    public CalibrationOptions Read(ParseResult parsed) => new()
    {
        Method = Names.Parse<CalibrationMethod>(parsed.GetRequiredValue(method), method.Name),
        PhaseDegree = parsed.GetValue(degree),
        SmoothingPerCm = parsed.GetValue(smooth),
        Spectral = Spectral.Read(parsed, cubes.Corrections(parsed)),
        Compute = cubes.Compute(parsed),
    };
}
