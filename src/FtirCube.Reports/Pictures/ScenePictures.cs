using System.Globalization;
using FtirCube.Reports.Plotting;
using FtirCube.Results;
using FtirCube.Substances;
using FtirCube.Text;

namespace FtirCube.Reports.Pictures;

/// <summary>The pictures of one scene. They can be written from several threads.</summary>
internal sealed class ScenePictures(SceneResult scene, Photograph? photo)
{
    private readonly Backdrop backdrop =
        new(scene.GasMaps.BackgroundLevel, scene.IsTransmission, scene.Height, scene.Width, scene.IsUsable);

    public void WriteGas(Stream stream, FoundGas gas)
    {
        var overlay = OverlayOf(gas, gas.Shading == Shading.Correlation ? "" : Names.Of(gas.Shading));
        string amount = gas.Shading == Shading.Column ? $"peak {Rounding.Significant(overlay.Bar.Range.High)} ppm·m" : "amount unknown";
        if (scene.IsTransmission && gas.Shading == Shading.Column && gas.Map.Absorption is [_, ..] absorption)
        {
            amount += $", absorbance {Rounding.Significant(overlay.Bar.Range.High * absorption.Max() / Math.Log(10), 2)}";
        }
        amount += scene.ReferenceOf(gas.Map)?.Amount switch
        {
            Amount.Modelled => " (modelled reference)",
            Amount.Approximate => " (approximate reference)",
            _ => "",
        };
        if (scene.Clouds.FirstOrDefault(cloud => cloud.Substance == gas.Map.Substance) is { } clearest)
        {
            amount += CloudRemarks.Temperature(clearest) is { } temperature ? $", gas temperature {temperature}" : "";
            amount += clearest.Candidates is [] ? "" : ", may be another gas";
        }
        var panel = new CloudPanel(backdrop, overlay) { CannotSee = gas.Map.CannotSee };
        Charts.Write(stream, gas.Map.Substance, [panel], subtitle: Caption($"{Count(gas.Pixels.Length, "pixel")}, {amount}"));
    }

    public void WriteOverview(Stream stream, IReadOnlyList<FoundGas> gases, Tag[] labels)
    {
        var panel = new CloudPanel(backdrop, [.. gases.Select(gas => OverlayOf(gas, gas.Map.Substance))])
        {
            CannotSee = scene.BlindSpots(gases),
            Tags = gases.Count > 1 ? labels : [],
            Photo = photo,
        };
        string title = gases.Count == 0 ? "No gas detected" : Listing.Of(gases.Select(gas => gas.Map.Substance));
        string findings = $"{Count(scene.Clouds.Count, "cloud")}, {Count(scene.Maps.Count, "substance")} looked for";
        int unidentified = scene.GasMaps.Unidentified.Count;
        findings += unidentified > 0 ? $", {Count(unidentified, "unidentified feature")}" : "";
        Charts.Write(stream, title, [panel], subtitle: Caption(findings));
    }

    private static Overlay OverlayOf(FoundGas gas, string name) => gas.Shading switch
    {
        Shading.Column => Overlay.FromZero(gas.Pixels, gas.Values, $"{name} (ppm*m)", gas.Hue),
        Shading.Score => Overlay.FromZero(gas.Pixels, gas.Values, $"{name} (σ)", gas.Hue),
        _ => new(gas.Pixels, gas.Values, new($"{name} correlation".TrimStart(), gas.Hue, new(0, 1))),
    };

    private static string Count(int count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    private string Caption(string findings)
    {
        string? time =
            scene.Spectra.Attributes.Time?.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss 'UTC'", CultureInfo.InvariantCulture);
        return string.Join("  ·  ", new[] { findings, time, scene.CubeName() }.OfType<string>());
    }
}
