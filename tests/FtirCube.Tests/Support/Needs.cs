namespace FtirCube.Tests.Support;

/// <summary>What a test needs beyond the .NET SDK.</summary>
[Flags]
public enum Needs
{
    Pocl = 1,
    H5py = 2,
    Slurm = 4,
    Chromium = 8,
    MeasuredData = 16,

    /// <summary>xarray with netCDF4, Spectral Python and h5dump.</summary>
    ExchangeTools = 32,

    /// <summary>Linux and gcc, without NVIDIA's own driver.</summary>
    CudaStandIn = 64,

    /// <summary>GDAL's Python bindings.</summary>
    Gdal = 128,
}

/// <summary>Skips with a reason where something is missing. In CI a missing tool makes it fail instead.</summary>
public sealed class FactWithAttribute : FactAttribute
{
    public FactWithAttribute(Needs needs) => Skip = Machine.ReasonToSkip(needs);
}

/// <inheritdoc cref="FactWithAttribute"/>
public sealed class TheoryWithAttribute : TheoryAttribute
{
    public TheoryWithAttribute(Needs needs) => Skip = Machine.ReasonToSkip(needs);
}
