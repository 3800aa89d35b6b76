using FtirCube.Campaigns;
using FtirCube.Results;

namespace FtirCube.Tests.Reports;

/// <summary>
/// A campaign of one view, a cube a minute. Every other cube, from the second on, has a square cloud that moves one pixel to
/// the right each time, and whose column is 10 ppm*m times the cube's index.
/// </summary>
internal sealed record DrawnCampaign(int Cubes)
{
    public const int Height = 48, Width = 64, Top = 20, Side = 16;

    public string Gas { get; init; } = "ammonia";

    public string Stem { get; init; } = "scene";

    public bool Timed { get; init; } = true;

    public static int Left(int cube) => cube / 2 % (Width - Side);

    public CampaignOverview Build()
    {
        var scenes = Enumerable.Range(0, Cubes).Select(Scene).ToList();
        var numbers = scenes.Index().ToDictionary(scene => scene.Item.Cube, scene => scene.Index);
        float[] peak = [.. Enumerable.Repeat(float.NaN, Height * Width)], seen = new float[Height * Width];
        foreach (int cube in Enumerable.Range(0, Cubes).Where(int.IsOddInteger))
        {
            Array.ForEach(Pixels(cube), pixel => (peak[pixel], seen[pixel]) = (10 * cube, seen[pixel] + (1f / Cubes)));
        }
        float[] kelvin = [.. Enumerable.Range(0, Height * Width).Select(pixel => 280f + (pixel / Width))];
        return new()
        {
            Scenes = scenes,
            Failures = [new($"{Stem} broken.h5", $"{Stem} is truncated.")],
            Missing = ["late.h5"],
            Substances = [Gas, "SF6"],
            Views = Cubes == 0 ? [] : [new("view-1", Height, Width, Cubes, kelvin, Cubes > 1 ? [new(Gas, peak, seen)] : [])],
            Warnings = [],
            Provenance = new(new Dictionary<string, string> { ["folder"] = "june" }, new Dictionary<string, string>()),
            ReadFootprints = scene =>
                [new(Gas, Pixels(numbers[scene.Cube]), [.. Enumerable.Repeat(10f * numbers[scene.Cube], Side * Side)])],
        };
    }

    private static int[] Pixels(int cube) =>
        [.. Enumerable.Range(0, Side * Side).Select(i => ((Top + (i / Side)) * Width) + Left(cube) + (i % Side))];

    private FinishedScene Scene(int cube)
    {
        var start = new DateTimeOffset(2026, 6, 1, 12, 0, 0, TimeSpan.Zero);
        var cloud = new Cloud { Substance = Gas, Pixels = Side * Side, PeakColumnPpmM = 10 * cube, ConfidenceSigma = 8 };
        DateTimeOffset? time = Timed ? start.AddMinutes(cube) : null;
        return new($"{Stem}-{cube}.h5", $"{Stem}-{cube}", time, "view-1", cube % 2 == 1 ? [cloud] : [], 0);
    }
}
