namespace FtirCube.Spectra;

/// <summary>Whether a pixel may be used, and why not or what was done to it. Results store these bits as `quality`.</summary>
[Flags]
public enum PixelQuality : ushort
{
    /// <summary>Nothing to report.</summary>
    None = 0,

    /// <summary>The pixel is left out of all statistics and maps. Another bit says why.</summary>
    DoNotUse = 1 << 0,

    /// <summary>It barely responds to light, or its stored spectrum is empty.</summary>
    Dead = 1 << 1,

    /// <summary>It is far noisier than the rest of the array.</summary>
    Noisy = 1 << 2,

    /// <summary>A sample reached the detector's limit.</summary>
    Saturated = 1 << 3,

    /// <summary>A sample is NaN or infinite.</summary>
    NotFinite = 1 << 4,

    /// <summary>The user's mask excludes it.</summary>
    Masked = 1 << 5,

    /// <summary>It was unusable in a blackbody view, or in the background view that it is divided by.</summary>
    BadCalibration = 1 << 6,

    /// <summary>Its brightness changed too much during a scan to be corrected.</summary>
    Unsteady = 1 << 7,

    /// <summary>A spike was replaced from its neighbouring samples.</summary>
    SpikeRepaired = 1 << 8,

    /// <summary>A change of brightness during a scan was removed.</summary>
    BrightnessCorrected = 1 << 9,

    /// <summary>The imaginary radiance is more than noise, so the calibration may not fit this pixel.</summary>
    LargeImaginary = 1 << 10,

    /// <summary>Some samples are wrong in a way that cannot be repaired, such as two spikes close together.</summary>
    Glitch = 1 << 11,

    /// <summary>The camera moved, and for too long no usable pixel saw this part of the scene.</summary>
    OutOfView = 1 << 12,
}
