using System.CommandLine;
using FtirCube.Spectra;

namespace FtirCube.Cli.Options;

/// <summary>The options that say how interferograms become real spectra without a calibration.</summary>
internal sealed class PhaseOptionSet
{
    private readonly Option<string> method = new("--phase")
    {
        Description = "mertz; polynomial, which keeps the sign of scenes colder than the instrument; or magnitude.",
        HelpName = "METHOD",
        DefaultValueFactory = _ => "mertz",
    };

    private readonly Option<double?> mertzOpd = new("--phase-opd")
    {
        Description = "The half-width of the window for Mertz's phase.",
        HelpName = "CM",
    };

    private readonly Option<int> degree;

    /// <param name="degree">The command's own, if it has one already.</param>
    public PhaseOptionSet(Command command, Option<int>? degree = null)
    {
        this.degree = degree ?? CalibrationOptionSet.PhaseDegree();
        foreach (var option in Options.Except(command.Options))
        {
            command.Add(option);
        }
    }

    public Option[] Options => [method, mertzOpd, degree];

    public PhaseOptions Read(ParseResult parsed) => new()
    {
        Method = Names.Parse<PhaseMethod>(parsed.GetRequiredValue(method), method.Name),
        MertzOpdCm = parsed.GetValue(mertzOpd),
        Degree = parsed.GetValue(degree),
    };
}
