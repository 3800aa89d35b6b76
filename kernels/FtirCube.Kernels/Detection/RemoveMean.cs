namespace FtirCube.Kernels.Detection;

/// <summary>
/// Starts a pixel's fit: its radiance less the air's, in units of each channel's noise, and what is left of that contrast
/// without the background's mean, whitened.
/// </summary>
internal readonly struct RemoveMean : IKernel
{
    /// <summary>Row 0 is 1 for the pixels to fit. The kernels of detection leave the results of all others as they are.</summary>
    public required Field Chosen { get; init; }

    public required Field Radiance { get; init; }

    public required Table AirRadiance { get; init; }

    public required Table InverseNoise { get; init; }

    public required Table MeanContrast { get; init; }

    public required Table Whitening { get; init; }

    public required int WhiteningOrder { get; init; }

    public required Scratch Contrast { get; init; }

    public required Scratch Residual { get; init; }

    /// <summary>All that the later kernels estimate, which starts at zero.</summary>
    public required Scratch Unknowns { get; init; }

    public int Steps => 1;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        if (!RowAlgebra.AnyChosen<T, M>(memory, Chosen))
        {
            return;
        }
        M radiance = memory.Open(Radiance), contrast = memory.Open(Contrast), residual = memory.Open(Residual);
        M air = memory.Open(AirRadiance), inverseNoise = memory.Open(InverseNoise), mean = memory.Open(MeanContrast);
        for (int channel = 0, channels = Residual.Rows; channel < channels; channel++)
        {
            T value = (radiance[channel] - air.Number(channel)) * inverseNoise.Number(channel);
            contrast[channel] = value;
            residual[channel] = value - mean.Number(channel);
        }
        RowAlgebra.Whiten<T, M>(memory, Whitening, WhiteningOrder, Residual);
        RowAlgebra.Clear<T, M>(memory, Unknowns);
    }
}
