using FtirCube.Substances;

namespace FtirCube.Simulation;

/// <summary>A gas somewhere between the instrument and the backdrop.</summary>
internal abstract record GasLayer(Substance Gas, double PeakPpmM)
{
    public string Description => FormattableString.Invariant($"{PeakPpmM:G4} ppm*m of {Gas.Name}");

    /// <summary>How much warmer than the air it is.</summary>
    public double WarmerK { get; init; }

    /// <summary>The true column of each pixel, row by row.</summary>
    public abstract double[] ColumnsPpmM(int height, int width);

    /// <summary>How much warmer than the air most of it is, which shapes its bands.</summary>
    public virtual double UsualExcessK => WarmerK;

    /// <summary>How much warmer than the air it is in each pixel.</summary>
    public virtual double[] ExcessesK(int height, int width) => [.. Enumerable.Repeat(WarmerK, height * width)];
}

/// <summary>A layer whose columns follow a formula.</summary>
internal abstract record ShapedLayer(Substance Gas, double PeakPpmM) : GasLayer(Gas, PeakPpmM)
{
    public override double[] ColumnsPpmM(int height, int width)
    {
        double[] shape =
            [.. Enumerable.Range(0, height * width).Select(p => Shape((p / width + 0.5) / height, (p % width + 0.5) / width))];
        double peak = shape.Max();
        return Array.ConvertAll(shape, value => peak > 0 ? PeakPpmM * value / peak : 0);
    }

    /// <summary>The column on any scale. Places are fractions of the frame, from the top left.</summary>
    protected abstract double Shape(double y, double x);
}

/// <summary>The same column in every pixel.</summary>
internal sealed record EvenLayer(Substance Gas, double PeakPpmM) : ShapedLayer(Gas, PeakPpmM)
{
    protected override double Shape(double y, double x) => 1;
}

/// <summary>A round Gaussian cloud that ends at three times its radius. Lengths are fractions of the frame.</summary>
internal sealed record Puff(Substance Gas, double PeakPpmM, double Y, double X, double Radius) : ShapedLayer(Gas, PeakPpmM)
{
    protected override double Shape(double y, double x) =>
        Math.Max(0, Math.Exp(-0.5 * Math.Pow(double.Hypot(y - Y, x - X) / Radius, 2)) - Math.Exp(-4.5));
}

/// <summary>Gas that leaves a source at (Y, X), and billows to the right. Lengths are fractions of the frame.</summary>
internal sealed record Plume(Substance Gas, double PeakPpmM, double Y, double X) : ShapedLayer(Gas, PeakPpmM)
{
    /// <summary>How far it reaches downwind. Negative: to the left.</summary>
    public double Length { get; init; } = 0.55;

    /// <summary>Its half-width at the far end.</summary>
    public double Spread { get; init; } = 0.065;

    /// <summary>How much higher the far end lies than the source.</summary>
    public double Rise { get; init; } = 0.12;

    public int Seed { get; init; }

    protected override double Shape(double y, double x)
    {
        double along = (x - X) / Length;
        if (along is <= -0.03 or >= 1)
        {
            return 0;
        }
        double downwind = Math.Max(along, 0), width = Spread * (0.16 + 0.84 * downwind);
        double meander = 1.5 * Spread * downwind * Texture.At(Seed, 7 * x, 5 * y);
        double across = (y - Y + Rise * Math.Pow(downwind, 0.6) + meander) / width;
        double ends = Math.Min(1, 1 + along / 0.03) * Math.Pow(1 - downwind * downwind, 2);
        double billows = Math.Exp(0.9 * Math.Sqrt(downwind) * Texture.At(Seed + 100, 16 * x, 13 * y));
        return Math.Max(0, Math.Exp(-0.5 * across * across) - 0.01) * ends * billows / Math.Sqrt(width);
    }
}
