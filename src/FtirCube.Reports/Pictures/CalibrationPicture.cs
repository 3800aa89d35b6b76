using FtirCube.Calibration;
using FtirCube.Reports.Plotting;
using FtirCube.Spectra;

namespace FtirCube.Reports.Pictures;

/// <summary>A calibration's gain, offset and noise, across the array and along the band.</summary>
internal static class CalibrationPicture
{
    public static string PathBeside(string calibration) =>
        calibration.EndsWith(".h5", StringComparison.OrdinalIgnoreCase) ? Path.ChangeExtension(calibration, ".png") : calibration + ".png";

    public static void Draw(CalibrationDescription calibration, string path)
    {
        var summary = calibration.Summary;
        Panel[] Row(string quantity, string units, float[] map, double[] spectrum, (double, double)? range = null)
        {
            float[] usable = [.. map.Zip(calibration.Quality, (value, flags) => flags.HasFlag(PixelQuality.DoNotUse) ? float.NaN : value)];
            var series = new Series("median of pixels", calibration.Grid.Wavenumbers, spectrum);
            return
            [
                new MapPanel(usable, calibration.Instrument.Height, calibration.Instrument.Width, units)
                {
                    Title = $"{quantity} across the array",
                    MissingLabel = "bad pixel",
                },
                new LinePanel("wavenumber (cm-1)", units, series) { Title = $"{quantity} along the band", YRange = range },
            ];
        }
        var emittances = (Math.Min(0, summary.Emittance.Min()), Math.Max(1, summary.Emittance.Max()));
        Charts.Write(
            path, "Calibration",
            [
                .. Row("Gain", "counts cm per unit of radiance", summary.GainMap, summary.Responsivity),
                .. Row("Offset", "emittance of the housing", summary.EmittanceMap, summary.Emittance, emittances),
                .. Row("Noise", Planck.RadianceUnits, summary.NoiseMap, summary.NoiseSpectrum),
            ],
            columns: 2, subtitle: $"{Names.Of(calibration.Method)} method; {OffsetModel(calibration.Housing)}; noise of one scan");
    }

    public static string OffsetModel(Housing housing) =>
        housing is { Follows: true, RangeK: var (low, high) } ? $"the offset follows the housing, from {low:0.0} to {high:0.0} K"
            : "the offset is constant";
}
