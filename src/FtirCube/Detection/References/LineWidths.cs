using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Spectra;

namespace FtirCube.Detection;

/// <summary>Sorts pixels into a few classes by how much the angles that they span widen their lines.</summary>
/// <param name="RelativeWidths">For each class, the width of its box as a share of the wavenumber.</param>
/// <param name="Classes">The class of each pixel.</param>
internal sealed record LineWidths(double[] RelativeWidths, byte[] Classes)
{
    private const int MaxClasses = 5;

    // A line's height falls with the square of box over resolution; this much of that square costs it under 1 %.
    private const double FinestStep = 0.05;

    public static LineWidths Of(SceneSpectra cube, ChannelGrid grid)
    {
        if (cube.Geometry is not { } geometry)
        {
            return new([0], new byte[cube.Pixels]);
        }
        double farthestY = 2 * geometry.AxisY < cube.Height - 1 ? cube.Height - 1 : 0;
        double widest = SquaredWidth(geometry, farthestY, 2 * geometry.AxisX < cube.Width - 1 ? cube.Width - 1 : 0);
        double step = Math.Max(FinestStep * Math.Pow(grid.ResolutionPerCm / grid.LastPerCm, 2), widest / (MaxClasses - 1));
        int count = 1 + (int)Math.Round(widest / step);
        byte[] classes = count == 1 ? new byte[cube.Pixels] : Cores.MapPixels(
            cube.Pixels, pixel => (byte)Math.Round(SquaredWidth(geometry, pixel / cube.Width, pixel % cube.Width) / step));
        return new([.. Enumerable.Range(0, count).Select(index => Math.Sqrt(index * step))], classes);
    }

    /// <summary>The box with the variance that cos b has over a square pixel: its gradient's part and its curvature's.</summary>
    private static double SquaredWidth(ArrayGeometry geometry, double y, double x)
    {
        double cosine = geometry.CosAngle(y, x), side = geometry.PixelAngleRadians;
        return (1 - cosine * cosine) * Math.Pow(cosine * side, 2) + Math.Pow(side, 4) / 30;
    }
}
