using FtirCube.Algebra;

namespace FtirCube.Detection;

/// <summary>
/// Makes a typical pixel's noise white and of unit size: each channel is divided by its own noise, and a short prediction
/// filter takes out the correlation that the window causes. That gives sharp lines back the weight that the window took.
/// </summary>
internal sealed class NoiseModel
{
    // Neither calibration nor float32 is better than this share of the radiance, however quiet the detector.
    private const double RelativeFloor = 3e-4;

    // Where the window is all but zero, the filter must not raise rounding errors to the level of the noise.
    private const double WindowFloor = 0.01;

    private const int OrderPerResolution = 6, MaxOrder = 32, QuadraturePoints = 256;
    private const double SmoothingPerCm = 10;

    /// <summary>The trust is 1 for a channel that counts in full, and less where the background is poorly known.</summary>
    /// <param name="measured">The correlation of channels 0, 1, 2 and so on apart. Null: as the window makes it.</param>
    public NoiseModel(ChannelGrid grid, double[] noise, double[]? measured, double[] trust)
    {
        Trust = trust;
        InverseNoise = [.. noise.Zip(trust, (sigma, weight) => weight / sigma)];
        int order = (int)Math.Round(OrderPerResolution * Math.Max(1, grid.ResolutionPerCm / grid.SpacingPerCm));
        Order = Math.Min(order, Math.Min(MaxOrder, grid.Channels - 1));
        Correlation = measured?[..(Order + 1)] ?? OfWindow(grid, Order);
        Filters = PredictionFilters(Correlation);
        var filter = Filters.AsSpan(Order * (Order + 1));
        DegreesOfFreedom = Math.Max(1, (1 - WindowFloor * Vectors.Dot(filter, filter)) * Vectors.Dot(trust, trust));
    }

    public double[] InverseNoise { get; }

    public double[] Trust { get; }

    public int Order { get; }

    /// <summary>Of channels 0, 1, 2 and so on apart.</summary>
    public double[] Correlation { get; }

    /// <summary>A square table, whose row n weighs a channel and the n before it.</summary>
    public double[] Filters { get; }

    /// <summary>The expected sum of squares of a typical pixel's whitened noise.</summary>
    public double DegreesOfFreedom { get; }

    /// <summary>A measured noise spectrum, smoothed because it may come from one pixel, and kept from being zero.</summary>
    public static double[] Level(ChannelGrid grid, double[] measured, double[] meanSquareRadiance)
    {
        double least = 1e-3 * RelativeFloor * RelativeFloor * meanSquareRadiance.Max() + 1e-30;
        double[] variance = [.. measured.Zip(meanSquareRadiance, (sigma, square) =>
            (double.IsFinite(sigma) ? sigma * sigma : 0) + RelativeFloor * RelativeFloor * square + least)];
        return Array.ConvertAll(Vectors.RunningMean(variance, (int)(SmoothingPerCm / grid.SpacingPerCm)), Math.Sqrt);
    }

    /// <summary>Takes a spectrum that is already in units of the noise.</summary>
    public double[] Whiten(ReadOnlySpan<double> spectrum)
    {
        double[] white = new double[spectrum.Length];
        Whiten(spectrum, white);
        return white;
    }

    /// <summary>Adds the whitened spectrum to <paramref name="white"/>.</summary>
    public void Whiten(ReadOnlySpan<double> spectrum, Span<double> white)
    {
        for (int lag = 0; lag <= Order; lag++)
        {
            Vectors.Add(white[Order..], Filters[Order * (Order + 1) + lag], spectrum[(Order - lag)..]);
            for (int channel = lag; channel < Order; channel++)
            {
                white[channel] += Filters[channel * (Order + 1) + lag] * spectrum[channel - lag];
            }
        }
    }

    /// <summary>The filter that does to a spectrum what a given one does to the whitened spectrum.</summary>
    public double[] BeforeWhitening(ReadOnlySpan<double> filter)
    {
        double[] plain = new double[filter.Length];
        for (int lag = 0; lag <= Order; lag++)
        {
            Vectors.Add(plain.AsSpan(Order - lag, filter.Length - Order), Filters[Order * (Order + 1) + lag], filter[Order..]);
            for (int channel = lag; channel < Order; channel++)
            {
                plain[channel - lag] += Filters[channel * (Order + 1) + lag] * filter[channel];
            }
        }

        return plain;
    }

    /// <summary>The inverse of <see cref="BeforeWhitening"/>.</summary>
    public double[] AfterWhitening(ReadOnlySpan<double> filter)
    {
        double[] rest = filter.ToArray();
        for (int channel = rest.Length - 1; channel >= 0; channel--)
        {
            int lags = Math.Min(channel, Order);
            rest[channel] /= Filters[lags * (Order + 1)];
            for (int lag = 1; lag <= lags; lag++)
            {
                rest[channel - lag] -= Filters[lags * (Order + 1) + lag] * rest[channel];
            }
        }

        return rest;
    }

    public double[] Unwhiten(ReadOnlySpan<double> white)
    {
        double[] spectrum = white.ToArray();
        for (int channel = 0; channel < spectrum.Length; channel++)
        {
            int lags = Math.Min(channel, Order);
            var filter = Filters.AsSpan(lags * (Order + 1), lags + 1);
            double rest = spectrum[channel];
            for (int lag = lags; lag > 0; lag--)
            {
                rest -= filter[lag] * spectrum[channel - lag];
            }

            // Each channel waits for the one before, so the slow division stays out of that chain.
            spectrum[channel] = rest * (1 / filter[0]);
        }
        return spectrum;
    }

    /// <summary>Of the noise in channels 0, 1, ... apart: the Fourier transform of the window's square.</summary>
    private static double[] OfWindow(ChannelGrid grid, int order)
    {
        double[] correlation = new double[order + 1];
        if (grid.Response.Window is not { } window)
        {
            correlation[0] = 1;
            return correlation;
        }

        for (int point = 0; point < QuadraturePoints; point++)
        {
            double opdCm = (point + 0.5) / QuadraturePoints * window.MaxOpdCm, weight = window.Weight(opdCm);
            for (int lag = 0; lag <= order; lag++)
            {
                correlation[lag] += weight * weight * double.CosPi(2 * lag * grid.SpacingPerCm * opdCm);
            }
        }
        return Vectors.Scaled(correlation, 1 / correlation[0]);
    }

    /// <summary>The Levinson-Durbin recursion, with each order's filter scaled to an error of unit variance.</summary>
    private static double[] PredictionFilters(double[] correlation)
    {
        int size = correlation.Length;
        double[] filters = new double[size * size], filter = [1];
        double error = 1 + WindowFloor;
        for (int order = 0; order < size; order++)
        {
            if (order > 0)
            {
                double[] reversed = [0, .. Enumerable.Reverse(filter)];
                double reflection = -Vectors.Dot(reversed, correlation) / error;
                filter = [.. filter, 0];
                Vectors.Add(filter, reflection, reversed);
                error *= 1 - reflection * reflection;
            }
            Vectors.Add(filters.AsSpan(order * size, order + 1), 1 / Math.Sqrt(error), filter);
        }
        return filters;
    }
}
