using FtirCube.Cubes;
using FtirCube.Substances;
using MathNet.Numerics.Statistics;

namespace FtirCube.Characterization;

/// <summary>
/// The optics that explain each pixel's wavenumber scale: true = seen x laser scale / cos(angle) (Morozov et al. 2015, eq. 6).
/// The square of that factor is a paraboloid over the array, so the fit is linear and needs no starting values.
/// </summary>
internal sealed record GeometryFit
{
    /// <summary>Pixels this many deviations off the fit are left out of it.</summary>
    private const double OutlierDeviations = 5;

    /// <summary>With fewer degrees of freedom, the scatter about the fit says little about the noise.</summary>
    private const int AmpleFreedom = 10;

    /// <summary>Null if the array spans too little angle to show it. The stated geometry is then kept.</summary>
    public Estimate? FocalLengthMm { get; init; }

    /// <summary>Null also if the gas was seen in one row only.</summary>
    public Estimate? AxisY { get; init; }

    public Estimate? AxisX { get; init; }

    /// <summary>The factor on all wavenumbers, beyond the stated polynomial.</summary>
    public required Estimate LaserScale { get; init; }

    /// <summary>The fitted values where there are any, and otherwise the stated ones.</summary>
    public required ArrayGeometry? Geometry { get; init; }

    /// <summary>The pixels that were fitted.</summary>
    public required IReadOnlyList<PixelScale> Pixels { get; init; }

    public static GeometryFit Of(ArrayScales scales, double pixelPitchMm, ArrayGeometry? stated)
    {
        var fit = Solve(scales.Pixels, pixelPitchMm, stated);
        for (int round = 0; round < 3 && fit.Pixels.Count > AmpleFreedom; round++)
        {
            double Misfit(PixelScale pixel) => Math.Abs(fit.RemainingPpm(pixel)) / Uncertainty(pixel);
            double limit = OutlierDeviations * 1.4826 * scales.Pixels.Select(Misfit).Median();
            fit = Solve([.. scales.Pixels.Where(pixel => Misfit(pixel) <= limit)], pixelPitchMm, stated);
        }
        return fit;
    }

    /// <summary>By how much a pixel's wavenumbers are too high with the cube's own attributes.</summary>
    public static double StatedPpm(PixelScale pixel) => 1e6 * (1 / pixel.Reading.Scale.Value - 1);

    /// <summary>By how much they are too high with the fitted values.</summary>
    public double RemainingPpm(PixelScale pixel) =>
        1e6 * (LaserScale.Value / (Geometry?.CosAngle(pixel.Y, pixel.X) ?? 1) / pixel.Uncorrected - 1);

    /// <summary>The cube's attributes, put right.</summary>
    public CubeAttributes Correct(CubeAttributes stated) => stated with
    {
        FocalLengthMm = Geometry?.FocalLengthMm,
        PixelPitchMm = Geometry?.PixelPitchMm,
        OpticalAxis = Geometry is null ? null : (Geometry.AxisY, Geometry.AxisX),
        WavenumberPolynomial = [.. (stated.WavenumberPolynomial ?? [0, 1]).Select(coefficient => coefficient * LaserScale.Value)],
    };

    public IEnumerable<Warning> Caveats(Substance gas)
    {
        if (FocalLengthMm is null)
        {
            yield return new(WarningCode.FitIncomplete,
                "The pixels span too little angle to show a focal length, so only the laser scale was fitted.");
        }
        else if (AxisY is null || AxisX is null)
        {
            yield return new(WarningCode.FitIncomplete,
                "One row or column cannot show how far the axis lies beside it. " +
                "That distance was kept, and the laser scale takes up its error.");
        }
        if (gas.Amount != Amount.Measured)
        {
            yield return new(WarningCode.FitWeak,
                $"The laser scale is only as good as the line positions of {gas.Name}. " +
                "Use a measured reference, with --library, to set it.");
        }
    }

    private static double Uncertainty(PixelScale pixel) => Math.Max(1e-9, pixel.Reading.Scale.Uncertainty);

    private static GeometryFit Solve(IReadOnlyList<PixelScale> pixels, double pitchMm, ArrayGeometry? stated)
    {
        // Along a single row, an axis that lies above it cannot be told from a laser scale.
        bool rows = pixels.Any(pixel => pixel.Y != pixels[0].Y), columns = pixels.Any(pixel => pixel.X != pixels[0].X);
        double y = rows ? pixels.Average(pixel => pixel.Y) : stated?.AxisY ?? pixels[0].Y;
        double x = columns ? pixels.Average(pixel => pixel.X) : stated?.AxisX ?? pixels[0].X;
        var paraboloid = Fit(pixels, pixel => pixel.Uncorrected * pixel.Uncorrected - 1, 2,
            _ => 1,
            pixel => rows ? pixel.Y - y : 0,
            pixel => columns ? pixel.X - x : 0,
            pixel => Math.Pow(double.Hypot(pixel.Y - y, pixel.X - x), 2));
        var curvature = paraboloid[3];
        if (!(curvature.Value > OutlierDeviations * curvature.Uncertainty))
        {
            var common = Fit(pixels, pixel => pixel.Reading.Scale.Value, 1, _ => 1);
            return new() { LaserScale = common[0], Geometry = stated, Pixels = pixels };
        }
        double down = -paraboloid[1].Value / (2 * curvature.Value), along = -paraboloid[2].Value / (2 * curvature.Value);
        double laser = Math.Sqrt(1 + paraboloid[0].Value - curvature.Value * (down * down + along * along));
        return WithUncertainties(
            pixels, new(pitchMm * laser / Math.Sqrt(curvature.Value), pitchMm, y + down, x + along), laser, rows, columns);
    }

    /// <summary>Fits what is left with the model's derivatives, which gives the uncertainty of each physical value.</summary>
    private static GeometryFit WithUncertainties(
        IReadOnlyList<PixelScale> pixels, ArrayGeometry geometry, double laser, bool rows, bool columns)
    {
        double Cos(PixelScale pixel) => geometry.CosAngle(pixel.Y, pixel.X);
        double angleSquared = Math.Pow(geometry.PixelAngleRadians, 2);
        var changes = Fit(pixels, pixel => pixel.Uncorrected - laser / Cos(pixel), 1,
            pixel => 1 / Cos(pixel),
            pixel => (Cos(pixel) - 1 / Cos(pixel)) / geometry.FocalLengthMm,
            pixel => rows ? Cos(pixel) * angleSquared * (geometry.AxisY - pixel.Y) : 0,
            pixel => columns ? Cos(pixel) * angleSquared * (geometry.AxisX - pixel.X) : 0);
        return new()
        {
            LaserScale = new(laser, changes[0].Uncertainty),
            FocalLengthMm = new(geometry.FocalLengthMm, changes[1].Uncertainty),
            AxisY = rows ? new(geometry.AxisY, changes[2].Uncertainty) : null,
            AxisX = columns ? new(geometry.AxisX, changes[3].Uncertainty) : null,
            Geometry = geometry,
            Pixels = pixels,
        };
    }

    /// <summary>The data are as uncertain as the scales, times <paramref name="gain"/>.</summary>
    private static Estimate[] Fit(
        IReadOnlyList<PixelScale> pixels, Func<PixelScale, double> data, double gain, params Func<PixelScale, double>[] terms)
    {
        var fit = new LeastSquares(
            [.. terms.Select(term => pixels.Select(term).ToArray())], [.. pixels.Select(data)],
            [.. pixels.Select(pixel => Math.Pow(gain * Uncertainty(pixel), -2))]);
        // A pixel's own uncertainty takes its channels as independent. The window makes it about twice too small.
        Estimate Bounded(int i) => fit.DegreesOfFreedom >= AmpleFreedom ? fit[i]
            : fit[i] with { Uncertainty = Math.Max(fit[i].Uncertainty, 2 * Math.Sqrt(fit.Variance(i))) };
        return [.. Enumerable.Range(0, terms.Length).Select(Bounded)];
    }
}
