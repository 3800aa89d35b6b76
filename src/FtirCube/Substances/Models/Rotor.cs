using System.Runtime.CompilerServices;

namespace FtirCube.Substances.Models;

/// <summary>A line at an offset from its band's origin. Its weight lacks only the Boltzmann factor of its lower level.</summary>
internal readonly record struct Transition(double Offset, double LowerEnergy, double Weight);

/// <summary>The lines of a band, for each shape of molecule.</summary>
internal static class Rotor
{
    /// <summary>A contour is computed from a rotor made so light that it has this many values of J.</summary>
    private const int ContourLevels = 32;

    public static List<Transition> Transitions(BandModel model, RotationalStructure structure)
    {
        // A rigid rotor's envelope depends on its constants only through a width, which goes with their square root.
        double scale = model.Contour ? Math.Sqrt(model.HighestLevel / structure.Lower.Smallest) / ContourLevels : 1;
        if (model.Contour)
        {
            var (a, b, c) = structure.Lower;
            var light = new RotationalConstants(a * scale * scale, b * scale * scale, c * scale * scale);
            structure = structure with { Lower = light, Upper = light };
        }
        var lines = model.Kind switch
        {
            RotorKind.AsymmetricTop => AsymmetricTop.Transitions(structure, model.HighestLevel),
            RotorKind.SphericalTop => SphericalTop(structure, model.HighestLevel),
            _ => SymmetricTop(structure, model.HighestLevel, linear: model.Kind == RotorKind.Linear),
        };
        return lines.ConvertAll(line => line with { Offset = line.Offset / scale });
    }

    public static int HighestJ(RotationalConstants constants, double highestLevel) =>
        (int)Math.Sqrt(highestLevel / constants.Smallest);

    /// <summary>The Clebsch-Gordan coefficient (j k; 1 q | j + branch, k + q). Its square is a Hönl-London factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Coupling(int j, int k, int q, int branch)
    {
        double m = k + q, up = j + q * m, down = j - q * m;
        if (Math.Abs(k) > j || Math.Abs(m) > j + branch || (j == 0 && branch == 0))
        {
            return 0;
        }
        return (branch, q) switch
        {
            (1, 0) => Math.Sqrt((j - m + 1) * (j + m + 1) / ((2 * j + 1) * (j + 1))),
            (1, _) => Math.Sqrt(up * (up + 1) / ((2 * j + 1) * (2 * j + 2))),
            (0, 0) => m / Math.Sqrt(j * (j + 1)),
            (0, _) => -q * Math.Sqrt(up * (down + 1) / (2 * j * (j + 1))),
            (_, 0) => -Math.Sqrt((j - m) * (j + m) / (j * (2 * j + 1))),
            _ => Math.Sqrt(down * (down + 1) / (2 * j * (2 * j + 1))),
        };
    }

    /// <summary>Spin weights: K = 0 with even J, K = 0 with odd J, and K = 3, 6, 9...; other levels have 1.</summary>
    private static List<Transition> SymmetricTop(RotationalStructure band, double highestLevel, bool linear)
    {
        List<Transition> lines = [];
        // With K signed, a step of +1 gives both the rR and the pP sides of a perpendicular band.
        int q = band.Axis == DipoleAxis.Parallel ? 0 : 1;
        for (int j = 0; j <= HighestJ(band.Lower, highestLevel); j++)
        {
            for (int k = linear ? 0 : -j; k <= (linear ? 0 : j); k++)
            {
                double lower = band.Lower.Energy(j, k);
                double spin = k == 0 ? (j % 2 == 0 ? band.SpinWeights.First : band.SpinWeights.Second)
                    : k % 3 == 0 ? band.SpinWeights.Third : 1;
                for (int branch = -1; branch <= 1 && lower <= highestLevel; branch++)
                {
                    double amplitude = Coupling(j, k, q, branch);
                    double upper = band.UpperEnergy(j, branch, k + q) - 2 * band.Upper.A * band.Zeta * q * (k + q);
                    if (amplitude * spin != 0)
                    {
                        lines.Add(new(upper - lower, lower, spin * (2 * j + 1) * amplitude * amplitude));
                    }
                }
            }
        }
        return lines;
    }

    /// <summary>A triply degenerate vibration: each branch reaches one of its three Coriolis components.</summary>
    private static List<Transition> SphericalTop(RotationalStructure band, double highestLevel)
    {
        // The splitting follows x^4 + y^4 + z^4 - 3/5 of the direction of J. These are its means over six equally likely ranges.
        ReadOnlySpan<double> anisotropies = [-0.212, -0.117, -0.069, 0.003, 0.110, 0.286];
        List<Transition> lines = [];
        for (int j = 0; j <= HighestJ(band.Lower, highestLevel); j++)
        {
            double lower = band.Lower.Energy(j, 0);
            for (int branch = j == 0 ? 1 : -1; branch <= 1; branch++)
            {
                double coriolis = 2 * band.Upper.B * band.Zeta * branch switch { 1 => -(j + 2), 0 => -1, _ => j - 1 };
                double splitting = band.Splitting * j * (j + 1) * (branch == 0 ? -2 : 1);
                foreach (double anisotropy in anisotropies)
                {
                    double upper = band.UpperEnergy(j, branch, 0) + coriolis + splitting * anisotropy;
                    lines.Add(new(upper - lower, lower, (2 * j + 1) * (2 * (j + branch) + 1)));
                }
            }
        }
        return lines;
    }
}
