using System.Numerics;

namespace FtirCube.Simulation;

/// <summary>Random numbers that depend only on the keys, on any machine and thread (SplitMix64).</summary>
internal struct RandomStream
{
    private ulong state;

    public RandomStream(params ReadOnlySpan<long> keys)
    {
        foreach (long key in keys)
        {
            state = Next() ^ (ulong)key;
        }
    }

    /// <summary>Unlike a string's hash code, this is the same in every process.</summary>
    public static long Key(string text) => text.Aggregate(0L, (key, letter) => unchecked(key * 131 + letter));

    /// <summary>Above 0 and below 1.</summary>
    public double Uniform() => ((long)(Next() >> 12) + 0.5) / (1L << 52);

    public double Normal() => Math.Sqrt(-2 * Math.Log(Uniform())) * double.CosPi(2 * Uniform());

    /// <summary>Adds Gaussian noise by the Box-Muller method.</summary>
    public void AddNoise(Span<double> values, double deviation)
    {
        const int Pairs = 64;
        Span<double> first = stackalloc double[Pairs], second = stackalloc double[Pairs];
        for (int start = 0; start < values.Length; start += 2 * Pairs)
        {
            for (int i = 0; i < Pairs; i++)
            {
                (first[i], second[i]) = (Uniform(), Uniform());
            }
            for (int i = 0; i < Pairs; i += Vector<double>.Count)
            {
                var radius = deviation * Vector.SquareRoot(-2 * Vector.Log(new Vector<double>(first[i..])));
                var (sin, cos) = Vector.SinCos(Math.Tau * new Vector<double>(second[i..]));
                (radius * sin).CopyTo(first[i..]);
                (radius * cos).CopyTo(second[i..]);
            }
            for (int i = 0; i < Math.Min(2 * Pairs, values.Length - start); i++)
            {
                values[start + i] += i < Pairs ? first[i] : second[i - Pairs];
            }
        }
    }

    private ulong Next()
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
