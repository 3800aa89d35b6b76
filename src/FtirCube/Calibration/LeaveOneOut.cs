using System.Numerics;
using FtirCube.Corrections;
using FtirCube.Kernels;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>
/// Tests a calibration as Zhang et al. (2006) do, on a blackbody that took no part in it: each view in turn is calibrated
/// with the others. A sample of pixels is enough, so the fits are repeated on the host.
/// </summary>
internal sealed class LeaveOneOut(BlackbodyView[] views, SpectralGrid grid, Housing housing, SweepFitter fitter)
{
    private const double DoubtfulKelvin = 0.5;

    private readonly Blackbody[] sources = Array.ConvertAll(views, view => view.Source);
    private readonly int[] pixels = views[0].Corrected.SoundPixels;

    public static IEnumerable<Warning> Caveats(ViewFit[] fits) =>
        fits.Where(fit => Math.Abs(fit.Fitted.Kelvin) > DoubtfulKelvin).Select(fit => new Warning(WarningCode.BlackbodyMisfit,
            $"{fit.Source.Name} is fitted {fit.Fitted.Kelvin:+0.0;-0.0} K from its thermometer. Check the temperatures, the "
            + "emissivity and the non-linearity."));

    public ViewFit[] Judge(Direction[] directions)
    {
        var sweeps = Array.ConvertAll(directions, direction =>
            (Spectra: MeanSpectra(direction), Scans: Array.ConvertAll(views, view => view.ScansIn(direction).Length)));
        RadianceError Error(int view, bool leftOut)
        {
            RadianceError[] errors = [.. sweeps.Where(sweep => sweep.Scans[view] > 0).Select(sweep =>
                ErrorOf(view, sweep.Spectra, [.. sweep.Scans.Select((count, other) => leftOut && other == view ? 0 : count)]))];
            return new(Statistics.Median(errors.Select(error => error.Percent)), Statistics.Median(errors.Select(error => error.Kelvin)));
        }
        return [.. views.Select((view, index) => new ViewFit(view.Source, view.Scans.Length, Error(index, false), Error(index, true)))];
    }

    /// <summary>By view, pixel and channel.</summary>
    private Complex[][][] MeanSpectra(Direction direction)
    {
        var sample = views[0].Corrected.Sample;
        var passes = Array.ConvertAll(views, view => new TransformedCube(view.Corrected, grid).Over(sample, Device.Host));
        using var reference = fitter.CreateReferencePhase(passes[0]);
        var means = Array.ConvertAll(views, _ => Array.ConvertAll(pixels, _ => new Complex[grid.Channels]));
        int done = 0;
        for (int view = 0; view < views.Length; view++)
        {
            using var pass = passes[view];
            var scans = views[view].ScansIn(direction);
            foreach (var scan in scans)
            {
                var step = pass.Begin(scan);
                var spectra = pass.Fetch(step, fitter.Spectrum(step, reference, isFirst: done++ == 0), pixels);
                means[view] = [.. means[view].Zip(spectra, (mean, own) =>
                    mean.Zip(own, (sum, value) => sum + value / scans.Length).ToArray())];
            }
        }
        return means;
    }

    private RadianceError ErrorOf(int view, Complex[][][] spectra, int[] scans)
    {
        double[] percent = new double[pixels.Length], kelvin = new double[pixels.Length];
        foreach (var (channel, wavenumber) in grid.Wavenumbers.Index())
        {
            var solution = new ViewWeights(sources, scans, housing, wavenumber);
            if (!(solution.Independence > 1e-4))
            {
                return new(double.NaN, double.NaN);
            }
            var weights = Array.ConvertAll(sources, solution.Of);
            double truth = sources[view].Radiance(wavenumber), perKelvin = Planck.RadiancePerKelvin(wavenumber, sources[view].TemperatureK);
            for (int pixel = 0; pixel < pixels.Length; pixel++)
            {
                Complex responsivity = 0, emission = 0;
                for (int other = 0; other < views.Length; other++)
                {
                    responsivity += scans[other] * weights[other].Responsivity * spectra[other][pixel][channel];
                    emission += scans[other] * weights[other].Emission * spectra[other][pixel][channel];
                }
                Complex signal = spectra[view][pixel][channel] + emission * housing.Radiance(wavenumber, sources[view].HousingK);
                double error = (fitter.Method == CalibrationMethod.Complex ? (signal / responsivity).Real
                    : signal.Real / responsivity.Real) - truth;
                percent[pixel] += 100 * error / truth / grid.Channels;
                kelvin[pixel] += error / perKelvin / grid.Channels;
            }
        }
        return new(Statistics.Median(percent), Statistics.Median(kelvin));
    }
}
