using System.Numerics;
using System.Numerics.Tensors;
using FtirCube.Kernels.Fourier;

namespace FtirCube.Corrections;

/// <summary>Measures one frequency in a short segment of a trace, under a Hann window.</summary>
internal sealed class FringeProbe
{
    public const int Length = 64;

    /// <summary>The power that white noise of variance 1 gives.</summary>
    public const double NoisePower = 3.0 / 8 * Length;

    private readonly float[] cosines = new float[Length];
    private readonly float[] sines = new float[Length];

    public FringeProbe(double cyclesPerSample)
    {
        for (int index = 0; index < Length; index++)
        {
            var term = ComplexFft.Phasor(-cyclesPerSample * (index - Length / 2)) * Math.Pow(double.SinPi((double)index / Length), 2);
            (cosines[index], sines[index]) = ((float)term.Real, (float)term.Imaginary);
        }
    }

    /// <summary>The segment moves inwards where it would leave the trace.</summary>
    public Complex At(float[] trace, int centre)
    {
        ReadOnlySpan<float> segment = trace.AsSpan(Math.Clamp(centre - Length / 2, 0, trace.Length - Length), Length);
        return new(TensorPrimitives.Dot(segment, cosines), TensorPrimitives.Dot(segment, sines));
    }
}
