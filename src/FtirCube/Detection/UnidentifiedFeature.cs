namespace FtirCube.Detection;

/// <summary>A strong, gas-like feature that no substance of the library explains.</summary>
public sealed record UnidentifiedFeature
{
    internal UnidentifiedFeature(int pixels, double centroidY, double centroidX, double peakPerCm, double confidenceSigma) =>
        (Pixels, CentroidY, CentroidX, PeakPerCm, ConfidenceSigma) = (pixels, centroidY, centroidX, peakPerCm, confidenceSigma);

    /// <summary>The number of pixels.</summary>
    public int Pixels { get; }

    /// <summary>The y of the centroid.</summary>
    public double CentroidY { get; }

    /// <summary>The x of the centroid.</summary>
    public double CentroidX { get; }

    /// <summary>The wavenumber at which it is strongest, in cm-1.</summary>
    public double PeakPerCm { get; }

    /// <summary>The highest score, in standard deviations of gas-free pixels.</summary>
    public double ConfidenceSigma { get; }
}
