using System.Numerics.Tensors;

namespace FtirCube.Simulation;

/// <summary>
/// A side-looking view, at any size: a cold sky with thin clouds, above <see cref="Terrain"/> that the sun has warmed.
/// </summary>
internal sealed record Landscape : Scene
{
    /// <summary>Edges are smoothed by averaging this many places each way in a pixel.</summary>
    private const int Places = 3;

    /// <summary>The air mass that stands for the whole sky in what the ground reflects.</summary>
    private const double DiffuseAirMass = 1.66;

    public Landscape() => AirPath = 0.02;

    /// <summary>Shapes the hills, fields and clouds.</summary>
    public int Seed { get; init; } = 1;

    protected override FormattableString Backdrop => $"landscape {Seed}";

    protected override bool HasUniformBackdrop => false;

    protected override PixelSpectrum PrepareBackdrop(SceneGrid grid) => new Painter(new Terrain(Seed), grid).Paint;

    private sealed class Painter(Terrain terrain, SceneGrid grid)
    {
        private readonly double[] air = grid.Planck(grid.AirK);
        private readonly double[] zenithDepth = grid.Map(Atmosphere.ZenithDepth);
        private readonly double[] skyshine =
            grid.Map(wavenumber => Atmosphere.SkyRadiance(wavenumber, DiffuseAirMass, grid.AirK));
        private readonly double[][] emissivities = [.. Surface.All.Select(surface => grid.Map(surface.Emissivity))];

        public void Paint(int pixel, Span<double> radiance, Span<double> scratch)
        {
            Span<double> shares = stackalloc double[emissivities.Length];
            var (ground, warmthK) = SurfacesIn(pixel, shares);
            radiance.Clear();
            if (ground > 0)
            {
                PaintGround(shares, grid.AirK + warmthK, radiance, scratch);
            }
            if (ground < 1)
            {
                PaintSky((pixel / grid.Width + 0.5) / grid.Height, (pixel % grid.Width + 0.5) / grid.Width, scratch);
                TensorPrimitives.Lerp(scratch, radiance, ground, radiance);
            }
        }

        /// <summary>The share of a pixel that is ground, the ground's mean warmth, and each surface's share of it.</summary>
        private (double Ground, double WarmthK) SurfacesIn(int pixel, Span<double> shares)
        {
            double hits = 0, warmthK = 0;
            for (int place = 0; place < Places * Places; place++)
            {
                double y = (pixel / grid.Width + (place / Places + 0.5) / Places) / grid.Height;
                double x = (pixel % grid.Width + (place % Places + 0.5) / Places) / grid.Width;
                if (terrain.At(y, x) is var (surface, warmth))
                {
                    shares[Array.IndexOf(Surface.All, surface)]++;
                    (hits, warmthK) = (hits + 1, warmthK + warmth);
                }
            }
            TensorPrimitives.Divide(shares, hits, shares);
            return (hits / (Places * Places), warmthK / hits);
        }

        private void PaintGround(ReadOnlySpan<double> shares, double kelvin, Span<double> radiance, Span<double> blackbody)
        {
            grid.Planck(kelvin, blackbody);
            var emissivity = radiance;
            for (int surface = 0; surface < shares.Length; surface++)
            {
                if (shares[surface] > 0)
                {
                    TensorPrimitives.MultiplyAdd(emissivities[surface], shares[surface], emissivity, emissivity);
                }
            }
            TensorPrimitives.Lerp(skyshine, blackbody, emissivity, radiance);
        }

        private void PaintSky(double y, double x, Span<double> radiance)
        {
            double elevationDegrees = Math.Max(5, 24 - 34 * y);
            TensorPrimitives.Multiply(zenithDepth, -1 / double.SinPi(elevationDegrees / 180), radiance);
            TensorPrimitives.Exp(radiance, radiance);
            TensorPrimitives.Multiply(radiance, terrain.CloudCover(y, x) - 1, radiance);
            TensorPrimitives.AddMultiply(radiance, 1, air, radiance);
        }
    }
}
