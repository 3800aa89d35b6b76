using FtirCube.Algebra;
using FtirCube.Kernels;
using FtirCube.Simulation;

namespace FtirCube.Benchmarks;

/// <summary>A scene through optics with a Gaussian blur. It keeps all spectra, and so suits only small arrays.</summary>
internal sealed record BlurredScene(Scene Sharp, double SigmaPixels) : Scene
{
    private const int Reach = 2;

    protected override FormattableString Backdrop => $"{Sharp.Description}, blurred";

    protected override bool HasUniformBackdrop => false;

    protected override PixelSpectrum PrepareBackdrop(SceneGrid grid)
    {
        var paint = Sharp.Prepare(grid);
        double[][] spectra = Cores.Map(grid.Height * grid.Width, pixel =>
        {
            var radiance = new double[grid.Wavenumbers.Length];
            paint(pixel, radiance, new double[radiance.Length]);
            return radiance;
        });
        double[] taps = [.. Enumerable.Range(-Reach, 2 * Reach + 1).Select(offset => Math.Exp(-0.5 * Math.Pow(offset / SigmaPixels, 2)))];
        taps = Vectors.Scaled(taps, 1 / taps.Sum());
        return (pixel, radiance, _) =>
        {
            radiance.Clear();
            for (int tap = 0; tap < taps.Length * taps.Length; tap++)
            {
                var (down, across) = Math.DivRem(tap, taps.Length);
                int y = Math.Clamp(pixel / grid.Width + down - Reach, 0, grid.Height - 1);
                int x = Math.Clamp(pixel % grid.Width + across - Reach, 0, grid.Width - 1);
                Vectors.Add(radiance, taps[down] * taps[across], spectra[y * grid.Width + x]);
            }
        };
    }
}
