using FtirCube.Algebra;

namespace FtirCube.Detection;

/// <summary>The scores that make a cloud: it spreads as far as they exceed the edge, and somewhere they must exceed the seed.</summary>
internal readonly record struct Thresholds(float Seed, float Edge)
{
    // Neighbouring widths of pooling share much of their noise, so each further one counts as this much of a trial.
    private const double TrialsPerWidth = 0.75;

    /// <summary>Those at which noise marks a given share of the pixels.</summary>
    public static Thresholds ForRate(double rate, int widths, double degreesOfFreedom, Tuning tuning)
    {
        double trials = 1 + TrialsPerWidth * (widths - 1);
        double ReachedBy(double share) => Quantiles.NormalThreshold(-double.ExpM1(double.LogP1(-share) / trials));
        double edge = ReachedBy(Math.Max(rate, tuning.EdgeRate)), seed = edge;
        for (int iteration = 0; iteration < 4 && rate < tuning.EdgeRate; iteration++)
        {
            // Around a peak of smooth noise, so many pixels exceed the edge for each that exceeds the seed (Adler 1981, section 6.7).
            seed = ReachedBy(rate / (1 + (widths > 1 ? 0.5 * (seed * seed - edge * edge) : 0)));
        }

        return new(Student(seed, degreesOfFreedom), Student(edge, degreesOfFreedom));
    }

    /// <summary>For single pixels whose residual may be anything, and must resemble the gas (Morozov et al. 2015).</summary>
    public static Thresholds ForCorrelation(double correlation, double rate, double degreesOfFreedom, Tuning tuning)
    {
        double score = correlation * Math.Sqrt(degreesOfFreedom / (1 - correlation * correlation));
        var (seed, edge) = ForRate(rate, 1, degreesOfFreedom, tuning);
        return new(Math.Max((float)score, seed), Math.Max((float)score, edge));
    }

    /// <summary>A score's unit comes from the pixel's own residual, so with few channels it has the wide tails of Student's t.</summary>
    private static float Student(double normal, double degreesOfFreedom) =>
        (float)Math.Sqrt(degreesOfFreedom * double.ExpM1(normal * normal / degreesOfFreedom));
}
