using System.Text.Json.Nodes;
using FtirCube.Calibration;
using FtirCube.Reports.Plotting;
using FtirCube.Results;
using FtirCube.Spectra;

namespace FtirCube.Cli.Printing;

/// <summary>What a user needs to judge a calibration: a picture, and a table of its fit.</summary>
internal static class CalibrationReport
{
    public static string PicturePath(string calibration) =>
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

    public static void Print(CalibrationDescription calibration, string file, bool json, Terminal terminal)
    {
        if (json)
        {
            terminal.Json(ToJson(calibration, file));
            return;
        }
        static string Error(RadianceError error) =>
            double.IsNaN(error.Kelvin) ? "-" : $"{error.Percent:+0.000;-0.000;+0.000} %  {error.Kelvin:+0.000;-0.000;+0.000} K";
        bool exact = calibration.Views.Count < 3;
        terminal.Table(
        [
            ["view", "blackbody", "housing", "scans", .. exact ? [] : (string[])["error when fitted", "error when left out"]],
            .. calibration.Views.Select(string[] (view) =>
            [
                view.Source.Name, $"{view.Source.TemperatureK:0.00} K",
                    view.Source.HousingK is { } housing ? $"{housing:0.00} K" : "-", $"{view.Scans}",
                .. exact ? [] : new[] { Error(view.Fitted), Error(view.LeftOut) },
            ]),
        ]);
        terminal.Line(exact ? $"Two views are always fitted exactly; a third would test the calibration.{Environment.NewLine}" : "");
        double[] wavenumbers = calibration.Grid.Wavenumbers;
        terminal.Table(
            ["Method:", $"{Names.Of(calibration.Method)}; {OffsetModel(calibration.Housing)}"],
            ["Channels:",
                $"{wavenumbers.Length}, from {wavenumbers[0]:0.0} to {wavenumbers[^1]:0.0} cm-1, with a max OPD of "
                    + $"{calibration.Grid.Window.MaxOpdCm:G4} cm"],
            ["Responsivity:", $"{Statistics.Typical(calibration.Summary.GainMap):G4} {CalibrationFile.ResponsivityUnits}"],
            ["Emittance:", $"{Statistics.Typical(calibration.Summary.EmittanceMap):0.000}"],
            ["Noise of a scan:", $"{Statistics.Typical(calibration.Summary.NoiseMap):G3} {Planck.RadianceUnits}"],
            ["Bad pixels:", $"{BadPixels(calibration)} of {calibration.Quality.Length}"],
            ["Calibration:", file],
            ["Picture:", PicturePath(file)]);
    }

    private static int BadPixels(CalibrationDescription calibration) =>
        calibration.Quality.Count(flags => flags.HasFlag(PixelQuality.DoNotUse));

    private static string OffsetModel(Housing housing) =>
        housing is { Follows: true, RangeK: var (low, high) } ? $"the offset follows the housing, from {low:0.0} to {high:0.0} K"
            : "the offset is constant";

    private static JsonObject ToJson(CalibrationDescription calibration, string file) => new()
    {
        ["output"] = file,
        ["picture"] = PicturePath(file),
        ["method"] = Names.Of(calibration.Method),
        ["offset_model"] = calibration.Housing.Follows ? "housing" : "constant",
        ["channels"] = calibration.Grid.Channels,
        ["max_opd_cm"] = calibration.Grid.Window.MaxOpdCm,
        ["responsivity"] = Json.Number(Statistics.Typical(calibration.Summary.GainMap)),
        ["emittance"] = Json.Number(Statistics.Typical(calibration.Summary.EmittanceMap)),
        ["noise_mw_per_m2_sr_per_cm"] = Json.Number(Statistics.Typical(calibration.Summary.NoiseMap)),
        ["bad_pixels"] = BadPixels(calibration),
        ["views"] = new JsonArray([.. calibration.Views.Select(view => new JsonObject
        {
            ["file"] = view.Source.Name,
            ["blackbody_temperature_k"] = view.Source.TemperatureK,
            ["instrument_temperature_k"] = view.Source.HousingK,
            ["scans"] = view.Scans,
            ["fitted_error_percent"] = Json.Number(view.Fitted.Percent),
            ["fitted_error_k"] = Json.Number(view.Fitted.Kelvin),
            ["left_out_error_percent"] = Json.Number(view.LeftOut.Percent),
            ["left_out_error_k"] = Json.Number(view.LeftOut.Kelvin),
        })]),
        ["warnings"] = Json.Array(calibration.Warnings),
    };
}
