using System.Numerics.Tensors;
using FtirCube.Substances;

namespace FtirCube.Simulation;

/// <summary>
/// A steady source at (Y, X), in fractions of the frame. Its puffs drift to the right with the wind, wander, and grow. Each carries the
/// same amount, so the rate is known exactly.
/// </summary>
/// <param name="PeakPpmM">The usual column on the plume's axis, six metres downwind.</param>
internal sealed record Leak(Substance Gas, double PeakPpmM, double Y, double X) : GasLayer(Gas, PeakPpmM)
{
    public const double UsualWindMPerS = 3;

    private const double PuffS = 0.08, SourceM = 0.5, UsualM = 6, GustS = 2.5, Gustiness = 0.07, MolPerPpmM3 = 4.117e-5;

    // Columns below this share of the usual one are cut off, so that the scene has pixels without gas.
    private const double Faintest = 0.002;

    /// <summary>Of the frame, at the plume's distance.</summary>
    public double WidthM { get; init; } = Site.WidthM;

    /// <summary>The moment that is shown. The leak began long before 0.</summary>
    public double Seconds { get; init; }

    public double WindMPerS { get; init; } = UsualWindMPerS;

    public double RiseMPerS { get; init; }

    /// <summary>Of a puff's radius, for each metre that it travels.</summary>
    public double Growth { get; init; } = 0.055;

    public double LifeS { get; init; } = 30;

    /// <summary>Whether its <see cref="GasLayer.WarmerK"/> falls as it widens.</summary>
    public bool Cools { get; init; } = true;

    public int Seed { get; init; }

    public double MolPerS => PeakPpmM * CrossSectionM * WindMPerS * MolPerPpmM3;

    /// <summary>Null if the gas's molar mass is unknown.</summary>
    public double? KgPerH => 3.6 * MolPerS * Gas.MolarMassGramsPerMole;

    /// <summary>In pixel indices.</summary>
    public (double Y, double X) SourceIn(InstrumentModel instrument) => (Y * instrument.Height - 0.5, X * instrument.Width - 0.5);

    private double CrossSectionM => Math.Sqrt(Math.Tau) * (SourceM + Growth * UsualM);

    public override double[] ColumnsPpmM(int height, int width) =>
        Array.ConvertAll(Sum(height, width, _ => 1), share => share > Faintest ? share * PeakPpmM : 0);

    public override double UsualExcessK => Cools ? 0 : WarmerK;

    public override double[] ExcessesK(int height, int width) => !Cools ? base.ExcessesK(height, width)
        : [.. Sum(height, width, radiusM => WarmerK * SourceM / radiusM)
            .Zip(Sum(height, width, _ => 1), (heat, gas) => heat / (gas + 1e-30))];

    /// <summary>Over the puffs, in units of the usual column, each weighted by a function of its radius.</summary>
    private double[] Sum(int height, int width, Func<double, double> weight)
    {
        double[] map = new double[height * width];
        double pixelM = WidthM / width;
        for (long puff = (long)Math.Ceiling((Seconds - LifeS) / PuffS); puff * PuffS <= Seconds; puff++)
        {
            var random = new RandomStream(Seed, puff);
            double Gust(int axis) => WindMPerS * Gustiness * (2 * Texture.At(Seed + axis, puff * PuffS / GustS, 0) + random.Normal());
            double age = Seconds - puff * PuffS, downM = age * (Gust(0) - RiseMPerS), acrossM = age * (Gust(1) + WindMPerS);
            double radiusM = SourceM + Growth * double.Hypot(downM, acrossM);
            double[] Bell(int count, double centre) =>
                [.. Enumerable.Range(0, count).Select(place => Math.Exp(-0.5 * Math.Pow((place + 0.5 - centre) * pixelM / radiusM, 2)))];
            double[] rows = Bell(height, Y * height + downM / pixelM), columns = Bell(width, X * width + acrossM / pixelM);
            double peak = weight(radiusM) * PuffS * WindMPerS * CrossSectionM / (Math.Tau * radiusM * radiusM);
            for (int y = 0; y < height; y++)
            {
                var row = map.AsSpan(y * width, width);
                TensorPrimitives.MultiplyAdd(columns, peak * rows[y], row, row);
            }
        }

        return map;
    }
}
