using System.Buffers;
using System.Runtime.CompilerServices;
using FtirCube.Kernels;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>Each pixel's own estimate of one gas, on the host. The arrays are borrowed, and may be longer than the map.</summary>
internal sealed class GasEstimates : IDisposable
{
    public GasEstimates(PixelField estimates, int gas)
    {
        Depth = ArrayPool<float>.Shared.Rent(estimates.Pixels);
        Precision = ArrayPool<float>.Shared.Rent(estimates.Pixels);
        estimates.CopyRow(gas * ScoreGases.RowsPerGas + ScoreGases.DepthRow, Depth);
        estimates.CopyRow(gas * ScoreGases.RowsPerGas + ScoreGases.PrecisionRow, Precision);
    }

    public float[] Depth { get; }

    /// <summary>The inverse variance of the depth; 0 where the pixel is unusable or has no contrast.</summary>
    public float[] Precision { get; }

    /// <summary>The depth in units of its standard deviation.</summary>
    [MethodImpl(Compile.Inline)]
    public float Score(int pixel) => Depth[pixel] * MathF.Sqrt(Precision[pixel]);

    public void Dispose()
    {
        ArrayPool<float>.Shared.Return(Depth);
        ArrayPool<float>.Shared.Return(Precision);
    }
}
