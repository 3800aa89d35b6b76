using FtirCube.Kernels;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>Each pixel's own estimate of one gas. It holds until the next fit.</summary>
internal sealed class GasEstimates(PixelField estimates, int gas)
{
    public FieldRow Depth { get; } = new(estimates, gas * ScoreGases.RowsPerGas + ScoreGases.DepthRow);

    /// <summary>The inverse variance of the depth; 0 where the pixel is unusable or has no contrast.</summary>
    public FieldRow Precision { get; } = new(estimates, gas * ScoreGases.RowsPerGas + ScoreGases.PrecisionRow);

    /// <summary>The root mean square of the contrast within the gas's bands.</summary>
    public FieldRow ContrastK { get; } = new(estimates, gas * ScoreGases.RowsPerGas + ScoreGases.ContrastRow);

    /// <summary>The depth in units of its standard deviation.</summary>
    public float Score(int pixel) => Depth[pixel] * MathF.Sqrt(Precision[pixel]);
}
