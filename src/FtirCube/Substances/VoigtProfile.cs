namespace FtirCube.Substances;

/// <summary>A line of unit area: a Lorentzian from collisions, smeared by a Gaussian from the molecules' motion.</summary>
internal readonly struct VoigtProfile(double lorentzHalfWidth, double gaussSigma)
{
    /// <summary>Wings end here, as is usual in line-by-line codes: farther out they are no longer Lorentzian.</summary>
    public const double ReachPerCm = 25;

    /// <summary>Adds the line's mean over each bin, so that no grid is too coarse for it.</summary>
    public void AddBinMeans(Span<double> bins, double firstCentre, double step, double centre, double area)
    {
        int from = (int)Math.Clamp(Math.Round((centre - ReachPerCm - firstCentre) / step), 0, bins.Length);
        int to = (int)Math.Clamp(Math.Round((centre + ReachPerCm - firstCentre) / step) + 1, 0, bins.Length);
        double below = Cumulative(firstCentre + (from - 0.5) * step - centre);
        for (int bin = from; bin < to; bin++)
        {
            double above = Cumulative(firstCentre + (bin + 0.5) * step - centre);
            bins[bin] += area * (above - below) / step;
            below = above;
        }
    }

    /// <summary>The area between the centre and an offset from it.</summary>
    private double Cumulative(double offset)
    {
        // Beyond 100 sigma the Gaussian changes the profile by less than 3 (1 / 100)^2.
        if (offset * offset + lorentzHalfWidth * lorentzHalfWidth > 1e4 * gaussSigma * gaussSigma)
        {
            return Lorentz(offset);
        }
        // The trapezoid rule converges exponentially once its nodes are closer than either width.
        double spacing = Math.Clamp(lorentzHalfWidth / (2 * gaussSigma), 0.02, 1), sum = 0, weights = 0;
        for (int nodes = (int)(5 / spacing), node = -nodes; node <= nodes; node++)
        {
            double sigmas = node * spacing, weight = Math.Exp(-sigmas * sigmas / 2);
            sum += weight * Lorentz(offset - sigmas * gaussSigma);
            weights += weight;
        }
        return sum / weights;
    }

    private double Lorentz(double offset)
    {
        if (Math.Abs(offset) <= 20 * lorentzHalfWidth)
        {
            return Math.Atan2(offset, lorentzHalfWidth) / Math.PI;
        }
        // Nearly all bins lie in the wings, where three terms of the arctangent's series are good to 1e-10.
        double u = lorentzHalfWidth / offset;
        return Math.CopySign(0.5, offset) - u * (1 - u * u * (1.0 / 3 - u * u / 5)) / Math.PI;
    }
}
