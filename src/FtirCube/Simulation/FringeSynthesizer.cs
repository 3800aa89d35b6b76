using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace FtirCube.Simulation;

/// <summary>A complex factor on each wavenumber, as <see cref="FringeSynthesizer.Weigh"/> prepares it.</summary>
internal sealed record Weighting(double[] Real, double[] Imaginary);

/// <summary>The slowly varying complex amplitude of an interferogram's fringes, tabulated along the path difference.</summary>
internal sealed record Envelope(double[] Real, double[] Imaginary)
{
    public void SetToSum(Envelope first, Envelope second, double secondFactor)
    {
        TensorPrimitives.MultiplyAdd(second.Real, secondFactor, first.Real, Real);
        TensorPrimitives.MultiplyAdd(second.Imaginary, secondFactor, first.Imaginary, Imaginary);
    }
}

/// <summary>
/// Evaluates Re sum_k S_k exp(2 pi i v_k x) at any path differences x, to 1e-7 of the centre burst. It is a non-uniform FFT:
/// one transform tabulates the envelope about the band's centre, and a Kaiser-Bessel kernel interpolates it.
/// </summary>
internal sealed class FringeSynthesizer
{
    private const int Taps = 8;
    private const int KernelSteps = 2048;
    private const double KernelShape = 2.34 * Taps;

    private static readonly double[] KernelTable = TabulateKernel();

    private readonly double[] wavenumbers;
    private readonly int length;
    private readonly int reach;
    private readonly double entriesPerCm;
    private readonly CentralFourierSums sums;

    /// <param name="wavenumbers">Evenly spaced.</param>
    /// <param name="maxOpdCm">No path difference will be larger in size.</param>
    public FringeSynthesizer(double[] wavenumbers, double maxOpdCm)
    {
        this.wavenumbers = wavenumbers;
        length = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(64, 2 * wavenumbers.Length));
        entriesPerCm = length * (wavenumbers[^1] - wavenumbers[0]) / (wavenumbers.Length - 1);
        reach = (int)(maxOpdCm * entriesPerCm) + Taps;
        sums = new(length, reach);
    }

    /// <summary>The number of doubles that <see cref="Tabulate"/> works in.</summary>
    public int ScratchLength => 2 * length;

    private int Centre => wavenumbers.Length / 2;

    public Envelope NewEnvelope() => new(new double[2 * reach + 1], new double[2 * reach + 1]);

    /// <summary>Prepares a complex factor on every wavenumber, and undoes the interpolation's taper in it beforehand.</summary>
    public Weighting Weigh(Func<double, Complex> factor)
    {
        Complex[] weights =
            [.. wavenumbers.Select((wavenumber, k) => factor(wavenumber) / KernelSpectrum((k - Centre) / (double)length))];
        return new(Array.ConvertAll(weights, weight => weight.Real), Array.ConvertAll(weights, weight => weight.Imaginary));
    }

    public void Tabulate(ReadOnlySpan<double> spectrum, Weighting weights, Envelope envelope, Span<double> scratch)
    {
        Span<double> real = scratch[..length], imaginary = scratch[length..ScratchLength];
        Place(spectrum, weights.Real, real);
        Place(spectrum, weights.Imaginary, imaginary);
        sums.Transform(
            MemoryMarshal.Cast<double, Vector<double>>(real), MemoryMarshal.Cast<double, Vector<double>>(imaginary),
            envelope.Real, envelope.Imaginary);
    }

    /// <summary>The entries of an envelope that make the fringes at one path difference.</summary>
    public Range EntriesAt(double opdCm)
    {
        int first = (int)(opdCm * entriesPerCm + reach) - (Taps / 2 - 1);
        return first..(first + Taps);
    }

    /// <summary>Adds weight times the interferogram at each path difference, with a phase added at every wavenumber.</summary>
    public void AddFringes(
        Envelope envelope, ReadOnlySpan<double> opdCm, ReadOnlySpan<double> weights, double phase, Span<double> signal)
    {
        Span<double> sines = stackalloc double[Vector<double>.Count], cosines = stackalloc double[Vector<double>.Count];
        for (int start = 0; start < opdCm.Length; start += sines.Length)
        {
            var run = opdCm.Slice(start, Math.Min(sines.Length, opdCm.Length - start));
            run.CopyTo(sines);
            var carrier = Vector.SinCos(new Vector<double>(sines) * (Math.Tau * wavenumbers[Centre]) + new Vector<double>(phase));
            carrier.Sin.CopyTo(sines);
            carrier.Cos.CopyTo(cosines);
            for (int i = 0; i < run.Length; i++)
            {
                double fringe = Interpolate(envelope, run[i] * entriesPerCm + reach, sines[i], cosines[i]);
                signal[start + i] += weights[start + i] * fringe;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Interpolate(Envelope envelope, double position, double sin, double cos)
    {
        int whole = double.ConvertToIntegerNative<int>(position);
        double fraction = (position - whole) * KernelSteps;
        int step = double.ConvertToIntegerNative<int>(fraction), first = whole - (Taps / 2 - 1);
        var before = Vector512.Create<double>(KernelTable.AsSpan(step * Taps, Taps));
        var after = Vector512.Create<double>(KernelTable.AsSpan((step + 1) * Taps, Taps));
        var fringes = Vector512.Create<double>(envelope.Real.AsSpan(first, Taps)) * cos
            - Vector512.Create<double>(envelope.Imaginary.AsSpan(first, Taps)) * sin;
        return Vector512.Dot(fringes, before + (after - before) * (fraction - step));
    }

    /// <summary>Puts the centre of the band at index 0, and what lies below it at the end.</summary>
    private void Place(ReadOnlySpan<double> spectrum, ReadOnlySpan<double> weights, Span<double> padded)
    {
        TensorPrimitives.Multiply(spectrum[Centre..], weights[Centre..], padded);
        padded[(spectrum.Length - Centre)..^Centre].Clear();
        TensorPrimitives.Multiply(spectrum[..Centre], weights[..Centre], padded[^Centre..]);
    }

    private static double[] TabulateKernel() =>
    [
        .. from step in Enumerable.Range(0, KernelSteps + 1)
           from tap in Enumerable.Range(0, Taps)
           let distance = (tap - (Taps / 2 - 1) - step / (double)KernelSteps) / (Taps / 2)
           select SpecialFunctions.BesselI0(KernelShape * Math.Sqrt(1 - distance * distance)),
    ];

    private static double KernelSpectrum(double cyclesPerEntry)
    {
        double root = Math.Sqrt(KernelShape * KernelShape - Math.Pow(Math.PI * Taps * cyclesPerEntry, 2));
        return Taps * Math.Sinh(root) / root;
    }
}
