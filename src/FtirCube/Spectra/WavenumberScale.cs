using FtirCube.Corrections;
using FtirCube.Cubes;

namespace FtirCube.Spectra;

/// <summary>Relates true wavenumbers to the frequency of fringes in a pixel on the optical axis.</summary>
/// <param name="Polynomial">c0, c1, ... in: true = c0 + c1 v + ..., where v is the frequency over the step.</param>
internal sealed record WavenumberScale(double OpdStepCm, IReadOnlyList<double>? Polynomial)
{
    public static WavenumberScale Of(CubeAttributes cube) => new(cube.OpdStepCm, cube.WavenumberPolynomial);

    /// <summary>NaN where the polynomial cannot be inverted.</summary>
    public double CyclesPerSample(double wavenumber)
    {
        double measured = wavenumber;
        for (int step = 0; Polynomial is not null && step < 50; step++)
        {
            var (value, slope) = Evaluate(measured);
            if (slope > 0 && Math.Abs(value - wavenumber) < 1e-12 * wavenumber)
            {
                return measured * OpdStepCm;
            }
            measured -= (value - wavenumber) / slope;
        }
        return Polynomial is null ? wavenumber * OpdStepCm : double.NaN;
    }

    /// <summary>True cm-1 for each measured one.</summary>
    public double Stretch(double wavenumber) => Polynomial is null ? 1 : Evaluate(CyclesPerSample(wavenumber) / OpdStepCm).Slope;

    /// <summary>Checks that every pixel sees the whole band between two folds of the sampled spectrum, and says where.</summary>
    public SampledBand Locate(string file, (double Low, double High) band, double maxShrinkage)
    {
        if (!(band.Low >= 0 && band.Low < band.High && double.IsFinite(band.High)))
        {
            throw new BadInputException(
                file, $"the band {band.Low} to {band.High} cm-1 is impossible.",
                $"Give {OptionName.Band} LOW HIGH with 0 <= LOW < HIGH.");
        }
        double low = CyclesPerSample(Math.Max(band.Low, 1e-9)), high = CyclesPerSample(band.High);
        if (!(low > 0 && high > low))
        {
            throw new BadInputException(
                file, $"wavenumber_polynomial does not rise through the band {band.Low} to {band.High} cm-1.",
                "Its coefficients go from the constant up.");
        }
        double zone = Math.Floor(2 * low * (1 - maxShrinkage) + 1e-9);
        if (2 * high > zone + 1 + 1e-9)
        {
            throw new BadInputException(
                file,
                $"the band {band.Low} to {band.High} cm-1 straddles the fold at {(zone + 1) / (2 * OpdStepCm):0.#} cm-1, a multiple of the "
                    + $"Nyquist limit for opd_step_cm = {OpdStepCm}, so two wavenumbers would share a channel.",
                $"Choose a {OptionName.Band} on one side of it, or correct opd_step_cm.");
        }
        return SampledBand.Folded(low, high);
    }

    private (double Value, double Slope) Evaluate(double measured)
    {
        double value = 0, slope = 0;
        for (int power = Polynomial!.Count - 1; power >= 0; power--)
        {
            (value, slope) = (value * measured + Polynomial[power], slope * measured + value);
        }
        return (value, slope);
    }
}
