namespace FtirCube.Substances;

/// <summary>A spectrum that runs straight from point to point, and is zero outside them. Wavenumbers ascend.</summary>
internal sealed record Curve(double[] Wavenumbers, double[] Values)
{
    public double First => Wavenumbers[0];

    public double Last => Wavenumbers[^1];

    public (double Wavenumber, double Value) Peak
    {
        get
        {
            int peak = Array.IndexOf(Values, Values.Max());
            return (Wavenumbers[peak], Values[peak]);
        }
    }

    public static Curve Uniform(double first, double step, double[] values) => new(Axis(first, step, values.Length), values);

    public static double[] Axis(double first, double step, int count)
    {
        double[] axis = new double[count];
        for (int i = 0; i < count; i++)
        {
            axis[i] = first + i * step;
        }
        return axis;
    }

    public bool Overlaps(Curve other) => First < other.Last && other.First < Last;

    /// <summary>Adds the curve's mean over each bin. This keeps the area of lines narrower than a bin.</summary>
    public void AddBinMeans(Span<double> bins, double firstCentre, double step)
    {
        double[] x = Wavenumbers, y = Values;
        int found = Array.BinarySearch(x, firstCentre - step / 2);
        int point = Math.Max(0, found < 0 ? ~found - 1 : found);
        for (int bin = 0; bin < bins.Length; bin++)
        {
            double low = firstCentre + (bin - 0.5) * step, high = firstCentre + (bin + 0.5) * step, area = 0;
            for (; point < x.Length - 1 && x[point] < high; point++)
            {
                double from = Math.Max(low, x[point]), to = Math.Min(high, x[point + 1]);
                if (to > from)
                {
                    double share = ((from + to) / 2 - x[point]) / (x[point + 1] - x[point]);
                    area += (to - from) * (y[point] + share * (y[point + 1] - y[point]));
                }
                if (x[point + 1] > high)
                {
                    break;
                }
            }
            bins[bin] += area / step;
        }
    }
}
