namespace FtirCube.Spectra;

/// <summary>
/// What a mirror drive does to the fringes along a scan (Bianchini and Raspollini 2000): at path difference x the
/// instrument records Amplitude(x) times the true interferogram at x + PathErrorCm(x).
/// </summary>
/// <param name="OpdCm">Ascending path differences from ZPD, in the forward direction.</param>
/// <param name="Amplitude">The modulus of the distortion function; 1 without distortion.</param>
/// <param name="PathErrorCm">Its phase divided by 2 pi times the wavenumber, which holds for the whole band (eq. 4).</param>
internal sealed record DistortionFunction(double[] OpdCm, double[] Amplitude, double[] PathErrorCm);
