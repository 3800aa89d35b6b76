using System.Numerics;
using System.Runtime.CompilerServices;

namespace FtirCube.Substances.Models;

/// <summary>Strength gathered at whole multiples of a step, from <see cref="First"/> on.</summary>
internal sealed class Comb(int first, int count, double step)
{
    public int First => first;

    public double[] Teeth { get; } = new double[count];

    public double Low => first * step;

    public double High => (first + Teeth.Length) * step;

    public static Comb Covering(double low, double high, double step) =>
        new((int)Math.Floor(low / step), (int)((high - low) / step) + 3, step);

    /// <summary>A band's lines at a temperature, with a sum of 1. Sharing each between two teeth keeps its position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Comb Of(ReadOnlySpan<Transition> lines, Band band, double kelvin, double step)
    {
        double low = 0, high = 0, sum = 0, shading = band.Shading, hermanWallis = band.HermanWallis;
        foreach (var line in lines)
        {
            double offset = line.Offset + shading * line.LowerEnergy;
            (low, high) = (offset < low ? offset : low, offset > high ? offset : high);
        }
        var comb = Covering(low, high, step);
        double[] teeth = comb.Teeth;
        double level = 0, population = 1;
        foreach (var line in lines)
        {
            if (line.LowerEnergy != level)
            {
                (level, population) = (line.LowerEnergy, Math.Exp(-Planck.C2 / kelvin * line.LowerEnergy));
            }
            double position = (line.Offset + shading * line.LowerEnergy) / step - comb.First;
            double gain = 1 + hermanWallis * line.Offset;
            double strength = line.Weight * gain * gain * population;
            int tooth = (int)position;
            teeth[tooth] += strength * (tooth + 1 - position);
            teeth[tooth + 1] += strength * (position - tooth);
            sum += strength;
        }
        for (int i = 0; i < teeth.Length; i++)
        {
            teeth[i] /= sum;
        }
        return comb;
    }

    /// <summary>Adds what falls within this comb of another, moved by a wavenumber.</summary>
    public void Add(Comb other, double shift, double factor)
    {
        int whole = (int)Math.Floor(shift / step);
        double part = shift / step - whole;
        AddScaled(Teeth, other.First + whole - first, other.Teeth, factor * (1 - part));
        AddScaled(Teeth, other.First + whole + 1 - first, other.Teeth, factor * part);
    }

    /// <summary>Shares the strength among copies moved by 0, 1, 2... shifts, each weaker than the last by a ratio.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Repeat(double shift, double ratio)
    {
        // y(x) = (1 - ratio) own(x) + ratio y(x - shift) sums the whole geometric series in one pass.
        double[] y = Teeth;
        int whole = (int)Math.Abs(shift / step), direction = shift < 0 ? -1 : 1;
        double part = Math.Abs(shift / step) - whole;
        for (int n = whole + 1, i = shift < 0 ? y.Length - 1 - n : n; n < y.Length; n++, i += direction)
        {
            double far = ratio * part * y[i - direction * (whole + 1)];
            y[i] = whole > 0 ? (1 - ratio) * y[i] + far + ratio * (1 - part) * y[i - direction * whole]
                : ((1 - ratio) * y[i] + far) / (1 - ratio * (1 - part));
        }
    }

    /// <summary>Replaces each tooth by a profile of odd length, centred on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Comb Spread(double[] profile)
    {
        var spread = new Comb(first, Teeth.Length, step);
        for (int i = 0; i < Teeth.Length; i++)
        {
            if (Teeth[i] != 0)
            {
                AddScaled(spread.Teeth, i - profile.Length / 2, profile, Teeth[i]);
            }
        }
        return spread;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddScaled(double[] target, int at, double[] source, double factor)
    {
        int i = Math.Max(0, -at), end = Math.Min(source.Length, target.Length - at);
        for (; i + Vector<double>.Count <= end; i += Vector<double>.Count)
        {
            (new Vector<double>(target, at + i) + factor * new Vector<double>(source, i)).CopyTo(target, at + i);
        }
        for (; i < end; i++)
        {
            target[at + i] += factor * source[i];
        }
    }
}
