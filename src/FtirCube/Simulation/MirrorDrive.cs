using MathNet.Numerics.Integration;

namespace FtirCube.Simulation;

/// <summary>The path difference that one ray travels in each frame, and its share of the fringes.</summary>
internal sealed record Ray(double[] OpdCm, double[] Weights);

/// <summary>
/// The errors of a mirror drive, as functions of the path difference in cm (Bianchini and Raspollini 2000). Tilt and shear are
/// traced ray by ray through a square beam, so that the paper's eqs. 3 and 4 come out of the model and are not put in.
/// </summary>
internal sealed record MirrorDrive
{
    /// <summary>A drive whose fringes ripple in contrast and position, which gives each line ghosts 15 to 30 cm-1 away.</summary>
    public static MirrorDrive Rippling => new()
    {
        Contrast = opd => 1 - 0.12 * Math.Pow(double.SinPi(23 * opd), 2),
        SamplingErrorCm = opd => 2e-5 * double.SinPi(2 * 17 * opd) + 0.8e-5 * double.SinPi(2 * 29 * opd),
    };

    /// <summary>A drive that tilts and shears, in a beam as far off the axis as the paper's: 2.5 mm and 20 mrad.</summary>
    public static MirrorDrive Wobbling => new()
    {
        TiltRadians = opd => 6e-5 * double.SinPi(2 * 13 * opd) + 2.5e-5 * double.SinPi(2 * 31 * opd),
        ShearCm = opd => 1.2e-3 * double.SinPi(2 * 19 * opd),
        OffAxisDistanceCm = 0.25,
        OffAxisAngleRadians = 0.02,
    };

    /// <summary>A factor on the fringes that is the same at every wavenumber.</summary>
    public Func<double, double>? Contrast { get; init; }

    public Func<double, double>? SamplingErrorCm { get; init; }

    public Func<double, double>? TiltRadians { get; init; }

    public Func<double, double>? ShearCm { get; init; }

    public double BeamWidthCm { get; init; } = 2.5;

    public double DivergenceRadians { get; init; } = 0.05;

    public double OffAxisDistanceCm { get; init; }

    public double OffAxisAngleRadians { get; init; }

    /// <summary>Nodes and weights that average a smooth function from -1/2 to 1/2; the centre alone if not spread.</summary>
    public static (double Offset, double Weight)[] Average(bool spread)
    {
        var rule = new GaussLegendreRule(-0.5, 0.5, spread ? 5 : 2);
        return spread ? [.. rule.Abscissas.Zip(rule.Weights)] : [(0, 1)];
    }

    /// <summary>The rays of the beam, when the drive should be at the given places.</summary>
    public Ray[] Trace(double[] opdCm)
    {
        double[] Along(Func<double, double>? error, double none = 0) => Array.ConvertAll(opdCm, x => error?.Invoke(x) ?? none);
        double[] contrast = Along(Contrast, 1), sampling = Along(SamplingErrorCm);
        double[] tilt = Along(TiltRadians), shear = Along(ShearCm);
        return
        [
            .. from place in Average(TiltRadians is not null)
               from direction in Average(ShearCm is not null)
               let distance = OffAxisDistanceCm + place.Offset * BeamWidthCm
               let angle = OffAxisAngleRadians + direction.Offset * DivergenceRadians
               select new Ray(
                   [.. opdCm.Select((x, i) => x + sampling[i] + tilt[i] * distance + shear[i] * angle)],
                   Array.ConvertAll(contrast, factor => factor * place.Weight * direction.Weight)),
        ];
    }
}
