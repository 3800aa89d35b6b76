using static System.FormattableString;

namespace FtirCube.Locating;

/// <summary>Where the rays of two sightings come closest.</summary>
internal sealed class Crossing
{
    /// <summary>At this angle an error of 0.2 degrees in each ray already costs over 5 % of the range.</summary>
    public const double LeastAngleDegrees = 5;

    private readonly double sin, cos, firstSigmaM, secondSigmaM;

    public Crossing(Sighting first, Sighting second)
    {
        (First, Second) = (first, second);
        var baseline = second.Origin - first.Origin;
        sin = first.Direction.Cross(second.Direction).Length;
        cos = first.Direction.Dot(second.Direction);
        double alongFirst = baseline.Dot(first.Direction), alongSecond = baseline.Dot(second.Direction);
        FirstRangeM = (alongFirst - cos * alongSecond) / (sin * sin);
        SecondRangeM = (cos * alongFirst - alongSecond) / (sin * sin);
        (firstSigmaM, secondSigmaM) = (first.UncertaintyM(FirstRangeM), second.UncertaintyM(SecondRangeM));
    }

    public Sighting First { get; }

    public Sighting Second { get; }

    public double FirstRangeM { get; }

    public double SecondRangeM { get; }

    public double FirstRangeUncertaintyM => double.Hypot(secondSigmaM, cos * firstSigmaM) / sin;

    public double SecondRangeUncertaintyM => double.Hypot(firstSigmaM, cos * secondSigmaM) / sin;

    public double AngleDegrees => double.RadiansToDegrees(Math.Atan2(sin, cos));

    /// <summary>How far apart the rays pass.</summary>
    public double MissM => Gap.Length;

    /// <summary>The likeliest point: between the rays, nearer to the surer one.</summary>
    public Vector3D Point => First.At(FirstRangeM) + Math.Pow(firstSigmaM / MissSigmaM, 2) * Gap;

    /// <summary>One standard deviation of <see cref="Point"/>, as the root of the sum of its three variances.</summary>
    public double PointUncertaintyM => double.Hypot(MissSigmaM / sin, firstSigmaM * secondSigmaM / MissSigmaM);

    /// <summary>The larger amount of gas over the smaller: near 1 if both see the same cloud whole, and 1 if unknown.</summary>
    public double AmountRatio =>
        First.Amount(FirstRangeM) / Second.Amount(SecondRangeM) is > 0 and double ratio ? Math.Max(ratio, 1 / ratio) : 1;

    /// <summary>A chi-square for choosing between partners, in which a factor of two in amount counts as two sigma.</summary>
    public double Mismatch => Math.Pow(MissM / MissSigmaM, 2) + Math.Pow(2 * Math.Log2(AmountRatio), 2);

    private Vector3D Gap => Second.At(SecondRangeM) - First.At(FirstRangeM);

    private double MissSigmaM => double.Hypot(firstSigmaM, secondSigmaM);

    /// <summary>Why the crossing gives no position, with the remedy; null if it does.</summary>
    public string? Objection()
    {
        double fromParallel = Math.Min(AngleDegrees, 180 - AngleDegrees);
        if (fromParallel < LeastAngleDegrees)
        {
            return Invariant($"the views are nearly parallel: {fromParallel:0.0} degrees apart, and the limit is")
                + Invariant($" {LeastAngleDegrees}. Move a station to the side.");
        }
        if (FirstRangeM <= 0 || SecondRangeM <= 0)
        {
            return "the views diverge, so they cross behind a station. Check each azimuth, and the order of the stations.";
        }
        double allowedM = 3 * MissSigmaM
            + Math.Min(First.DiameterRadians * FirstRangeM, Second.DiameterRadians * SecondRangeM) / 4;
        return MissM <= allowedM ? null
            : Invariant($"the views are skew: they pass {MissM:0} m apart, where size and uncertainty explain {allowedM:0} m.")
                + " Check heights and elevations, and that both stations see the same cloud.";
    }
}
