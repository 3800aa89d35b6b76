using System.Text.Json.Nodes;
using FtirCube.Calibration;
using FtirCube.Reports.Pictures;
using FtirCube.Results;
using FtirCube.Spectra;

namespace FtirCube.Cli.Printing;

/// <summary>Tells the user how well a calibration fits, as text or as JSON.</summary>
internal static class CalibrationPrinter
{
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
            ["Method:", $"{Names.Of(calibration.Method)}; {CalibrationPicture.OffsetModel(calibration.Housing)}"],
            ["Channels:",
                $"{wavenumbers.Length}, from {wavenumbers[0]:0.0} to {wavenumbers[^1]:0.0} cm-1, with a max OPD of "
                    + $"{calibration.Grid.Window.MaxOpdCm:G4} cm"],
            ["Responsivity:", $"{Statistics.Typical(calibration.Summary.GainMap):G4} {CalibrationFile.ResponsivityUnits}"],
            ["Emittance:", $"{Statistics.Typical(calibration.Summary.EmittanceMap):0.000}"],
            ["Noise of a scan:", $"{Statistics.Typical(calibration.Summary.NoiseMap):G3} {Planck.RadianceUnits}"],
            ["Bad pixels:", $"{BadPixels(calibration)} of {calibration.Quality.Length}"],
            ["Calibration:", file],
            ["Picture:", CalibrationPicture.PathBeside(file)]);
    }

    private static int BadPixels(CalibrationDescription calibration) =>
        calibration.Quality.Count(flags => flags.HasFlag(PixelQuality.DoNotUse));

    private static JsonObject ToJson(CalibrationDescription calibration, string file) => new JsonObject
    {
        ["output"] = file,
        ["picture"] = CalibrationPicture.PathBeside(file),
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
    }.WithWarnings(calibration.Warnings);
}
