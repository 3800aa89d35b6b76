using System.Text.Json.Nodes;
using FtirCube.Hdf5;

namespace FtirCube.Corrections;

/// <summary>
/// Where a camera points, in pixels and radians. Its pixel at (y, x) from the centre sees what a camera at rest sees at
/// (y + Y + Roll x, x + X - Roll y).
/// </summary>
internal readonly record struct Pose(double Y, double X, double Roll = 0)
{
    public static Pose operator +(Pose one, Pose other) => new(one.Y + other.Y, one.X + other.X, one.Roll + other.Roll);

    public static Pose operator -(Pose one, Pose other) => one + other * -1;

    public static Pose operator *(Pose pose, double factor) => new(pose.Y * factor, pose.X * factor, pose.Roll * factor);

    /// <summary>The RMS shift of the pixels that lie <paramref name="radius"/> from the centre.</summary>
    public double Pixels(double radius) => Math.Sqrt(Y * Y + X * X + Roll * Roll * radius * radius);
}

/// <summary>How the camera moved during a cube.</summary>
internal sealed record MotionRecord(MotionState State)
{
    /// <summary>By scan and frame in time order, from the pose of the maps. Null if steady; NaN in a scan that was lost.</summary>
    public Pose[][]? Path { get; init; }

    /// <summary>Where the background view pointed, if it could be compared with the scene.</summary>
    public Pose? Background { get; init; }

    public CameraMotion Summary => new(State, (Path ?? []).SelectMany(scan => scan).Select(pose => pose.Pixels(0)));

    /// <summary>The first release measured no motion.</summary>
    public static CameraMotion ReadSummary(Hdf5Input input) => new(
        input.Attributes.OptionalText("motion") is { } state ? Names.Parse<MotionState>(state, input.Path) : MotionState.NotMeasured,
        input.Has("motion_y") ? input.Read<double>("motion_y").Zip(input.Read<double>("motion_x"), double.Hypot) : []);

    public JsonObject ToJson()
    {
        var summary = Summary;
        return new()
        {
            ["state"] = Names.Of(State),
            ["rms_pixels"] = summary.RmsPixels is { } rms ? Math.Round(rms, 4) : null,
            ["greatest_pixels"] = summary.GreatestPixels is { } greatest ? Math.Round(greatest, 4) : null,
            ["background_offset_yx"] = Background is { } pose ? new JsonArray(Math.Round(pose.Y, 3), Math.Round(pose.X, 3)) : null,
        };
    }

    public void WriteTo(Hdf5Output output)
    {
        output.Attributes.Set("motion", Names.Of(State));
        output.Attributes.Set("background_offset_yx", Background is { } pose ? new[] { pose.Y, pose.X } : null);
        if (Path is not null)
        {
            void Write(string name, string units, Func<Pose, double> part) =>
                output.Write<float>(name, [.. Path.SelectMany(scan => scan).Select(pose => (float)part(pose))], units, "scan", "frame");
            output.AddDimension("scan", Path.Length);
            output.AddDimension("frame", Path[0].Length);
            Write("motion_y", "pixel", pose => pose.Y);
            Write("motion_x", "pixel", pose => pose.X);
            Write("motion_roll", "rad", pose => pose.Roll);
        }
    }
}
