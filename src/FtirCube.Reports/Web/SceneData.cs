using System.Runtime.InteropServices;
using System.Text.Json;
using FtirCube.Reports.Plotting;
using FtirCube.Results;
using FtirCube.Spectra;

namespace FtirCube.Reports.Web;

/// <summary>The data of a scene's page.</summary>
internal static class SceneData
{
    private const int BackdropBytes = 1_100_000;

    public static void Write(Utf8JsonWriter json, SceneResult scene, IReadOnlyList<FoundGas> found, Tag[] labels)
    {
        WriteFacts(json, scene);
        WriteFindings(json, scene);
        json.WriteObjects("labels", labels, label =>
        {
            json.WriteString("name", label.Text);
            json.WriteNumber("y", label.Y);
            json.WriteNumber("x", label.X);
        });
        json.WriteBackdrop(scene.GasMaps.BackgroundLevel, scene.IsTransmission, scene.Height, scene.Width, BackdropBytes);
        json.WriteBlob("quality", MemoryMarshal.AsBytes(scene.Spectra.Quality.AsSpan()), sizeof(PixelQuality), sparse: true);
        json.WriteTexts("qualityBits", Enumerable.Range(0, 16).Select(bit => Enum.GetName((PixelQuality)(1 << bit)) ?? ""));
        GasLayers.Write(json, scene, found);
        SampledSpectra.Write(json, scene, found);
    }

    private static void WriteFacts(Utf8JsonWriter json, SceneResult scene)
    {
        json.WriteString("cube", scene.CubeName());
        json.WriteFinite("time", scene.Spectra.Attributes.Time?.ToUnixTimeMilliseconds());
        json.WriteNumber("height", scene.Height);
        json.WriteNumber("width", scene.Width);
        json.WriteBoolean("transmission", scene.IsTransmission);
        json.WriteFinite("airKelvin", scene.GasMaps.AirTemperatureK);
        json.WriteString("airSource", scene.GasMaps.AirTemperatureSource);
        json.WriteString("method", scene.GasMaps.Method);
        json.WriteString("device", $"{scene.Record.Backend}: {scene.Record.DeviceName}");
        json.WriteTexts("warnings", scene.Warnings);
        json.WriteProvenance(scene.Record.Provenance);
        json.WriteObjects("corrections", scene.Record.Corrections, correction =>
        {
            json.WriteString("name", correction.Name);
            json.WriteBoolean("ran", correction.Ran);
            json.WriteNumber("pixels", correction.Pixels);
            json.WriteNumber("scans", correction.Scans);
        });
    }

    private static void WriteFindings(Utf8JsonWriter json, SceneResult scene)
    {
        const int mostClouds = 1000;
        json.WriteNumber("cloudCount", scene.Clouds.Count);
        json.WriteObjects("clouds", scene.Clouds.Take(mostClouds), cloud =>
        {
            json.WriteString("gas", cloud.Substance);
            json.WriteNumber("pixels", cloud.Pixels);
            json.WriteFinite("y", cloud.CentroidY);
            json.WriteFinite("x", cloud.CentroidX);
            json.WriteFinite("widthMrad", cloud.WidthMrad);
            json.WriteFinite("heightMrad", cloud.HeightMrad);
            json.WriteFinite("widthM", cloud.WidthM);
            json.WriteFinite("heightM", cloud.HeightM);
            json.WriteFinite("peak", cloud.PeakColumnPpmM);
            json.WriteFinite("mean", cloud.MeanColumnPpmM);
            json.WriteFinite("massKg", cloud.MassKg);
            json.WriteFinite("massUncertaintyKg", cloud.MassUncertaintyKg);
            json.WriteBoolean("touchesEdge", cloud.TouchesEdge);
            json.WriteFinite("confidence", cloud.ConfidenceSigma);
            json.WriteString("temperature", CloudRemarks.Temperature(cloud));
            json.WriteString("candidates", CloudRemarks.Candidates(cloud));
        });
        json.WriteTexts("cloudNotes", CloudRemarks.Notes(scene.Clouds));
        json.WriteObjects("unidentified", scene.GasMaps.Unidentified, feature =>
        {
            json.WriteNumber("pixels", feature.Pixels);
            json.WriteFinite("y", feature.CentroidY);
            json.WriteFinite("x", feature.CentroidX);
            json.WriteFinite("wavenumber", feature.PeakPerCm);
            json.WriteFinite("score", feature.ConfidenceSigma);
        });
    }
}
