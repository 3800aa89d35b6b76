using FtirCube.Algebra;

namespace FtirCube.Detection;

/// <summary>What can be said of a background without statistics: it is smooth, but for the air's own gases.</summary>
internal static class AssumedBackground
{
    // The narrowest feature that the baseline follows. Most bands of gases are narrower, and most of surfaces and sources wider.
    private const double SurfacePerCm = 50, SourcePerCm = 100;
    private const int LeastDegree = 3, MostDegree = 32;

    // Outside its windows the air has more lines than a model can follow.
    private const double TrustOutsideWindows = 0.03, WindowEdgePerCm = 25;

    /// <summary>A background of the <see cref="Variations"/> alone, judged within the air's windows.</summary>
    /// <param name="typical">The root mean square of the contrast, in the spectrum's own unit.</param>
    public static Background Of(double[] typical, SceneConditions conditions)
    {
        var noise = NoiseInWindows(conditions);
        var none = new PrincipalAxes(new(0, conditions.Channels), []);
        return new Background(noise, new double[conditions.Channels], Vectors.Product(typical, noise.InverseNoise), none, 1)
            .With(Variations(typical, noise, conditions), 1);
    }

    /// <summary>A source whose spectrum is known. It may be brighter or dimmer, and have deeper or shallower lines of the air.</summary>
    public static Background Around(double[] source, SceneConditions conditions)
    {
        var noise = NoiseInWindows(conditions);
        double[] mean = Vectors.Product(source, noise.InverseNoise);
        var lines = conditions.AirSpectra.Absorptances.Select(shape => Vectors.Detail(shape, conditions.LineChannels));
        double[][] shapes = [conditions.Grid.Tabulate(_ => 1), .. lines];
        return new Background(noise, mean, mean, new(new(0, conditions.Channels), []), 1)
            .With(Array.ConvertAll(shapes, shape => noise.Whiten(Vectors.Product(shape, mean))), 1);
    }

    /// <summary>Whitened spectra that any background may hold, each as large as the scene allows.</summary>
    public static List<double[]> Variations(double[] typical, NoiseModel noise, SceneConditions conditions)
    {
        var grid = conditions.Grid;
        double[] envelope = conditions.IsTransmission ? Vectors.Blurred(typical, SourcePerCm / 4 / grid.SpacingPerCm)
            : Vectors.Scaled(conditions.AirRadiance, 1 + typical.Sum() / conditions.AirRadiance.Sum());
        double[] size = Vectors.Product(envelope, noise.InverseNoise);
        double span = grid.LastPerCm - grid.FirstPerCm + grid.SpacingPerCm, centre = (grid.FirstPerCm + grid.LastPerCm) / 2;
        int features = (int)Math.Round(span / (conditions.IsTransmission ? SourcePerCm : SurfacePerCm));
        var baseline = Enumerable.Range(0, 1 + Math.Min(Math.Clamp(features, LeastDegree, MostDegree), grid.Channels / 4)).Select(order =>
            grid.Tabulate(wavenumber => Math.Cos(order * Math.Acos(2 * (wavenumber - centre) / span)) / (1 + order * order)));
        return [.. baseline.Concat(conditions.AirSpectra.Absorptances).Select(shape => noise.Whiten(Vectors.Product(shape, size)))];
    }

    private static NoiseModel NoiseInWindows(SceneConditions conditions)
    {
        double[] trust = conditions.Grid.Tabulate(wavenumber =>
            Math.Pow(TrustOutsideWindows, Math.Clamp(AirWindows.DistancePerCm(wavenumber) / WindowEdgePerCm, 0, 1)));
        return conditions.NoiseWith(Vectors.Scaled(trust, 1 / trust.Max()));
    }
}
