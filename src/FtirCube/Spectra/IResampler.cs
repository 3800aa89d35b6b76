using FtirCube.Corrections;
using FtirCube.Kernels;

namespace FtirCube.Spectra;

/// <summary>
/// A step before the average over scans that reads a pixel's neighbours. A tile of samples has none, so the scan's program ends
/// there, and a second one goes on.
/// </summary>
internal interface IResampler
{
    /// <summary>After the last scan: the share of a pixel's noise variance that interpolation has left in it.</summary>
    double NoiseShare { get; }

    /// <summary>Adds the kernels that keep a scan's complex spectrum.</summary>
    void Keep(ScanProgram scan, Scratch spectrum);

    /// <summary>Adds those that make the resampled spectrum of it.</summary>
    /// <param name="flags">Of the scans so far.</param>
    Scratch Resample(KernelProgram program, AlignedScan scan, PixelQuality[] flags);

    /// <summary>After the last scan: flags the pixels that could not be made.</summary>
    void Flag(PixelQuality[] flags);
}
