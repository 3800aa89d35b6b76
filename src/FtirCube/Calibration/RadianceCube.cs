using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>A calibrated spectrum for every pixel of a scene. Per-pixel arrays run row by row.</summary>
internal sealed class RadianceCube : IDisposable
{
    public required int Height { get; init; }

    public required int Width { get; init; }

    /// <summary>Ascending and evenly spaced, in cm-1.</summary>
    public required double[] Wavenumbers { get; init; }

    /// <summary>A row per channel, in mW/(m2 sr cm-1). Unusable pixels may hold anything, NaN included.</summary>
    public required PixelField Radiance { get; init; }

    /// <summary>Kept only where the user asked for the radiance.</summary>
    public PixelField? Imaginary { get; init; }

    /// <summary>Each pixel's RMS noise over the band, the calibration's included.</summary>
    public required float[] Noise { get; init; }

    /// <summary>Each channel's RMS noise over the usable pixels. The window correlates it between neighbouring channels.</summary>
    public required double[] NoiseSpectrum { get; init; }

    public required PixelQuality[] Quality { get; init; }

    /// <summary>The window in the path difference that belongs to <see cref="Wavenumbers"/>; references need the same.</summary>
    public required Window Window { get; init; }

    /// <summary>Null where the spectra have no off-axis correction.</summary>
    public required ArrayGeometry? Geometry { get; init; }

    public required CubeAttributes Attributes { get; init; }

    public int Pixels => Height * Width;

    public int Channels => Wavenumbers.Length;

    public void Dispose()
    {
        Radiance.Dispose();
        Imaginary?.Dispose();
    }
}
