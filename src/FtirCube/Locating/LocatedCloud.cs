using FtirCube.Results;

namespace FtirCube.Locating;

/// <summary>A cloud that two stations see, with its size and concentration as those of an ellipsoid.</summary>
internal sealed class LocatedCloud
{
    /// <summary>Two outlines do not fix a volume. This is an assumed allowance for that.</summary>
    private const double ShapeRelativeUncertainty = 0.25;

    public LocatedCloud(Crossing crossing)
    {
        Crossing = crossing;
        First = crossing.First.Region.Measure(crossing.FirstRangeM);
        Second = crossing.Second.Region.Measure(crossing.SecondRangeM);
        double rangeError = Math.Max(
            crossing.FirstRangeUncertaintyM / crossing.FirstRangeM, crossing.SecondRangeUncertaintyM / crossing.SecondRangeM);

        // The mean chord through an ellipsoid is 2/3 of its depth, and each station's width is the other's depth.
        (MeanConcentrationPpm, MeanConcentrationUncertaintyPpm) = Combine(
            1.5 * First.MeanColumnPpmM / Second.WidthM, 1.5 * Second.MeanColumnPpmM / First.WidthM,
            double.Hypot(ShapeRelativeUncertainty, rangeError));

        double? columnError = (First.MassUncertaintyKg + Second.MassUncertaintyKg) / (First.MassKg + Second.MassKg);
        (MassKg, MassUncertaintyKg) = Combine(First.MassKg, Second.MassKg, double.Hypot(columnError ?? 0, 2 * rangeError));
    }

    public Crossing Crossing { get; }

    /// <summary>What the first station sees, measured at its range.</summary>
    public Cloud First { get; }

    public Cloud Second { get; }

    public string Substance => First.Substance;

    public GeoPosition Position => GeoPosition.Of(Crossing.Point);

    public double WidthM => Math.Sqrt(First.WidthM!.Value * Second.WidthM!.Value);

    public double HeightM => (First.HeightM!.Value + Second.HeightM!.Value) / 2;

    public double? MeanConcentrationPpm { get; }

    public double? MeanConcentrationUncertaintyPpm { get; }

    public double? MassKg { get; }

    public double? MassUncertaintyKg { get; }

    /// <summary>The mean of the stations' values, with half their difference added to the uncertainty.</summary>
    private static (double? Mean, double? Uncertainty) Combine(double? first, double? second, double relativeUncertainty) =>
        (first ?? second, second ?? first) is ({ } a, { } b)
            ? ((a + b) / 2, double.Hypot((a - b) / 2, relativeUncertainty * (a + b) / 2))
            : (null, null);
}
