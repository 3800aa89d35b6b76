using System.Numerics.Tensors;

namespace FtirCube.Simulation;

/// <summary>
/// An industrial site under a low sky: patches of ground, buildings, and small objects, of materials that the seed invents. Some are
/// bare metal, which mirrors the sky, and some are polymers with narrow bands. The farther ground is seen through more air.
/// </summary>
internal sealed record Site : Scene
{
    /// <summary>To the plumes. The backdrop lies beyond.</summary>
    public const double DistanceM = 300;

    /// <summary>Across the frame, at the plumes.</summary>
    public const double WidthM = 77;

    // The air along a level path of this length has the optical depth of the whole atmosphere at the zenith.
    private const double ZenithM = 4000;

    private const double Horizon = 0.45;
    private const int Materials = 32, Patches = 40, Buildings = 7, SmallObjects = 30;

    public Site() => AirPath = DistanceM / ZenithM;

    public int Seed { get; init; } = 1;

    public override double? FieldOfView => WidthM / DistanceM;

    protected override FormattableString Backdrop => $"site {Seed}";

    protected override bool HasUniformBackdrop => false;

    protected override PixelSpectrum PrepareBackdrop(SceneGrid grid) => new Painter(new Layout(Seed), grid).Paint;

    /// <param name="BeyondM">How far behind the plumes it lies.</param>
    private readonly record struct Spot(int Material, double WarmthK, double BeyondM);

    /// <summary>What lies where. Places are fractions of the frame, from the top left.</summary>
    private sealed class Layout
    {
        private readonly (double Y, double X, int Material, double WarmthK)[] patches = new (double, double, int, double)[Patches];
        private readonly List<(double Top, double Bottom, double Left, double Right, Spot Spot)> objects = [];

        public Layout(int seed)
        {
            var random = new RandomStream(Seed = seed, RandomStream.Key(nameof(Site)));
            double Between(double low, double high) => double.Lerp(low, high, random.Uniform());
            Surfaces = [.. Enumerable.Range(0, Materials)
                .Select(material => Surface.Invent(seed, material, isNatural: material < Materials / 2))];
            for (int patch = 0; patch < Patches; patch++)
            {
                patches[patch] = (Between(0, 1), Between(0, 1), (int)Between(0, Materials / 2), 9 + 3 * random.Normal());
            }

            for (int index = 0; index < Buildings + SmallObjects; index++)
            {
                double size = index < Buildings ? 0.16 : 0.04, top = Between(Horizon - size, 0.95);
                double centre = Between(0, 1), half = size * Between(0.2, 0.6);
                var spot = new Spot((int)Between(0, Materials), Between(-2, 28), DistanceM * Between(0.05, 0.5));
                objects.Insert(0, (top, top + size * Between(0.5, 1.5), centre - half, centre + half, spot));
            }
        }

        public int Seed { get; }

        public Surface[] Surfaces { get; }

        /// <summary>Null in the sky.</summary>
        public Spot? At(double y, double x)
        {
            foreach (var (top, bottom, left, right, spot) in objects)
            {
                if (y > top && y < bottom && x > left && x < right)
                {
                    return spot;
                }
            }

            if (y < Horizon + 0.02 * Texture.At(Seed, 6 * x, 0))
            {
                return null;
            }

            var patch = patches.MinBy(patch => double.Hypot(2 * (y - patch.Y), x - patch.X));
            return new(patch.Material, patch.WarmthK, DistanceM * (0.55 / (y - Horizon + 0.1) - 0.8));
        }
    }

    private sealed class Painter(Layout layout, SceneGrid grid)
    {
        // The optics blur each pixel over a little more than its own square.
        private const int Places = 4;
        private const double BlurPixels = 1.8;

        // The air that shines where it is nearly clear lies high up, and is this much colder.
        private const double UpperAirK = 12;

        private readonly double[] air = grid.Planck(grid.AirK), upperAir = grid.Planck(grid.AirK - UpperAirK);
        private readonly double[] zenithDepth = grid.Map(Atmosphere.ZenithDepth);
        private readonly double[] skyshine = grid.Map(wavenumber => Atmosphere.SkyRadiance(wavenumber, 2, grid.AirK));
        private readonly double[][] emissivities = [.. layout.Surfaces.Select(surface => grid.Map(surface.Emissivity))];

        public void Paint(int pixel, Span<double> radiance, Span<double> scratch)
        {
            double y = (pixel / grid.Width + 0.5) / grid.Height, x = (pixel % grid.Width + 0.5) / grid.Width;
            Spot[] spots = [.. Enumerable.Range(0, Places * Places).Select(place => layout.At(
                y + BlurPixels * ((place / Places + 0.5) / Places - 0.5) / grid.Height,
                x + BlurPixels * ((place % Places + 0.5) / Places - 0.5) / grid.Width)).OfType<Spot>()];
            radiance.Clear();
            if (spots is not [])
            {
                PaintGround(spots, 1.5 * Texture.At(layout.Seed + 1, 40 * x, 30 * y), radiance, scratch);
            }

            if (spots.Length < Places * Places)
            {
                PaintSky(y, x, scratch);
                TensorPrimitives.Lerp(scratch, radiance, (double)spots.Length / (Places * Places), radiance);
            }
        }

        private void PaintGround(Spot[] spots, double grainK, Span<double> radiance, Span<double> scratch)
        {
            foreach (var (material, count) in spots.CountBy(spot => spot.Material))
            {
                TensorPrimitives.MultiplyAdd(emissivities[material], (double)count / spots.Length, radiance, radiance);
            }

            grid.Planck(grid.AirK + grainK + spots.Average(spot => spot.WarmthK), scratch);
            TensorPrimitives.Lerp(skyshine, scratch, radiance, radiance);
            TensorPrimitives.Multiply(zenithDepth, -spots.Average(spot => spot.BeyondM) / ZenithM, scratch);
            TensorPrimitives.Exp(scratch, scratch);
            TensorPrimitives.Lerp(air, radiance, scratch, radiance);
        }

        /// <summary>Two layers of equal depth, and thin clouds behind them.</summary>
        private void PaintSky(double y, double x, Span<double> radiance)
        {
            double airMass = 1 / double.SinPi((5 + 11 * Math.Max(0, Horizon - y)) / 180);
            double clear = 1 - 0.4 * Texture.Ease(Texture.At(layout.Seed + 2, 5 * x, 7 * y) - 0.3);
            TensorPrimitives.Multiply(zenithDepth, -airMass / 2, radiance);
            TensorPrimitives.Exp(radiance, radiance);
            for (int k = 0; k < radiance.Length; k++)
            {
                radiance[k] = double.Lerp(air[k], upperAir[k] * (1 - clear * radiance[k]), radiance[k]);
            }
        }
    }
}
