namespace FtirCube.Spectra;

/// <summary>Polynomials over a band that are nearly orthogonal on its channels, and so keep float32 fits well conditioned.</summary>
internal static class Legendre
{
    /// <summary>From -1 at the first channel to 1 at the last.</summary>
    public static double Place(double channel, int channels) => 2 * channel / Math.Max(1, channels - 1) - 1;

    /// <summary>The first <paramref name="terms"/> polynomials, channel after channel.</summary>
    public static double[] Basis(int channels, int terms)
    {
        var basis = new double[channels * terms];
        for (int channel = 0; channel < channels; channel++)
        {
            double place = Place(channel, channels), previous = 0, current = 1;
            for (int degree = 0; degree < terms; degree++)
            {
                basis[channel * terms + degree] = current;
                (previous, current) = (current, ((2 * degree + 1) * place * current - degree * previous) / (degree + 1));
            }
        }
        return basis;
    }

    /// <summary>What is left of a spectrum after its least-squares fit by an orthonormal basis.</summary>
    public static double[] Remainder(double[] values, double[] basis)
    {
        double[] rest = [.. values];
        for (int term = 0, terms = basis.Length / values.Length; term < terms; term++)
        {
            double amount = 0;
            for (int channel = 0; channel < rest.Length; channel++)
            {
                amount += rest[channel] * basis[channel * terms + term];
            }
            for (int channel = 0; channel < rest.Length; channel++)
            {
                rest[channel] -= amount * basis[channel * terms + term];
            }
        }
        return rest;
    }

    /// <summary>The polynomials made exactly orthonormal on the channels by Gram-Schmidt.</summary>
    public static double[] OrthonormalBasis(int channels, int terms)
    {
        double[] basis = Basis(channels, terms);
        for (int term = 0; term < terms; term++)
        {
            for (int other = 0; other <= term; other++)
            {
                double product = 0;
                for (int start = 0; start < basis.Length; start += terms)
                {
                    product += basis[start + term] * basis[start + other];
                }
                for (int start = 0; start < basis.Length; start += terms)
                {
                    basis[start + term] = other < term ? basis[start + term] - product * basis[start + other]
                        : basis[start + term] / Math.Sqrt(product);
                }
            }
        }
        return basis;
    }
}
