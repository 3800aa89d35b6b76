using System.Numerics;
using FtirCube.Cubes;
using FtirCube.Spectra;

namespace FtirCube.Results;

/// <summary>The size of a scene's maps and, where they are known, the directions of its pixels and their places on a map.</summary>
internal sealed record Frame(int Height, int Width, Perspective? Perspective, Georeference? Georeference = null)
{
    public int Pixels => Height * Width;

    /// <summary>
    /// Whether the map tells the pixels' size. It then counts before a distance, since its image may have been resampled.
    /// </summary>
    public bool HasMapScale => Georeference?.MetresPerUnit(0, 0) is not null;

    public static Frame Of(SceneSpectra scene) => new(
        scene.Height, scene.Width, Perspective.Of(scene.Height, scene.Width, scene.Attributes.PixelAngleMrad, scene.Geometry),
        scene.Georeference);

    /// <summary>A pixel's centre as (x, y).</summary>
    public Vector2 PlaceOf(int pixel) => new(pixel % Width, pixel / Width);

    /// <summary>With the pixel angle that the user gave, if any, in place of its own.</summary>
    public Frame SeenWith(double? pixelAngleMrad) =>
        this with { Perspective = Perspective.Of(Height, Width, pixelAngleMrad, null) ?? Perspective };

    public void RequirePerspective(string path) => _ = Perspective ?? throw new BadInputException(
        path, "the pixel angle is unknown, as the cube had neither pixel_angle_mrad, nor focal_length_mm and pixel_pitch_mm.",
        $"Give {OptionName.PixelAngle}.");

    /// <summary>Turns a small step (x, y) in the image into metres. Null without a map's scale, or a distance and a perspective.</summary>
    public Matrix3x2? StepsAt(double y, double x, double? distanceM) =>
        Georeference is { PerColumn: var across, PerRow: var down } map && map.MetresPerUnit(y, x) is var (east, north)
            ? new((float)(across.X * east), (float)(across.Y * north), (float)(down.X * east), (float)(down.Y * north), 0, 0)
            : Perspective?.StepsAt(y, x) * (float?)distanceM;
}
