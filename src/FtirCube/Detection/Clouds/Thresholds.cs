namespace FtirCube.Detection;

/// <summary>The scores that make a cloud: it spreads as far as they exceed the edge, and somewhere they must exceed the seed.</summary>
internal readonly record struct Thresholds(float Seed, float Edge)
{
    /// <summary>
    /// For scores whose scatter is known. Noise passes the edge at the stated rate, but a scene has so many pixels that it
    /// would then be strewn with specks; it passes the seed at a tenth of the rate's square.
    /// </summary>
    public static Thresholds ForRate(double falseAlarmRate)
    {
        double perLevel = falseAlarmRate / (1 + Pooling.MaxLevels);
        return new((float)Quantiles.NormalThreshold(perLevel * falseAlarmRate / 10), (float)Quantiles.NormalThreshold(perLevel));
    }

    /// <summary>For single pixels whose residual may be anything, and must resemble the gas.</summary>
    public static Thresholds ForCorrelation(double correlation, double degreesOfFreedom, double falseAlarmRate)
    {
        double score = correlation * Math.Sqrt(degreesOfFreedom / (1 - correlation * correlation));
        float threshold = Math.Max((float)score, ForRate(falseAlarmRate).Edge);
        return new(threshold, threshold);
    }
}
