using FtirCube.Cubes;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>What must be the same in a scene and in every view of its calibration.</summary>
internal sealed record InstrumentMatch(int Height, int Width, int Samples, WavenumberScale Scale, ArrayGeometry? Geometry)
{
    public static InstrumentMatch Of(Cube cube) =>
        new(cube.Shape.Height, cube.Shape.Width, cube.Shape.Samples, WavenumberScale.Of(cube.Attributes),
            ArrayGeometry.Of(cube.Shape, cube.Attributes));

    /// <summary>Refuses <paramref name="other"/> and names the difference.</summary>
    /// <param name="owner">What this one belongs to, for the message.</param>
    public void Require(InstrumentMatch other, string file, string owner)
    {
        void Compare(string what, IReadOnlyList<double>? own, IReadOnlyList<double>? theirs, string separator = ", ")
        {
            // The tolerance lets an attribute be stored as float32 in one file and as float64 in another.
            if (own?.Count != theirs?.Count
                || (own ?? []).Zip(theirs ?? []).Any(pair => Math.Abs(pair.First - pair.Second) > 2e-7 * Math.Abs(pair.First)))
            {
                string Show(IReadOnlyList<double>? values) => values is null ? "absent" : string.Join(separator, values.Select(Names.Of));
                throw new BadInputException(
                    file, $"{what} is {Show(theirs)}, but {Show(own)} in {owner}.",
                    "A calibration serves only the instrument and settings that it was made with.");
            }
        }
        Compare("the array", [Height, Width], [other.Height, other.Width], " x ");
        Compare("the number of samples", [Samples], [other.Samples]);
        Compare("opd_step_cm", [Scale.OpdStepCm], [other.Scale.OpdStepCm]);
        Compare("wavenumber_polynomial", Scale.Polynomial, other.Scale.Polynomial);
        Compare("focal_length_mm, pixel_pitch_mm", Optics(Geometry), Optics(other.Geometry));
        Compare("optical_axis_yx", Axis(Geometry), Axis(other.Geometry));
    }

    private static double[]? Optics(ArrayGeometry? geometry) => geometry is null ? null : [geometry.FocalLengthMm, geometry.PixelPitchMm];

    private static double[]? Axis(ArrayGeometry? geometry) => geometry is null ? null : [geometry.AxisY, geometry.AxisX];
}
