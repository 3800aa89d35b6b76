namespace FtirCube.Characterization;

/// <summary>B-splines of one degree on evenly spaced knots.</summary>
internal sealed record UniformSpline(double First, double Last, int Intervals, int Degree)
{
    public int Count => Intervals + Degree;

    public double Spacing => (Last - First) / Intervals;

    /// <summary>
    /// Writes the Degree + 1 splines that are not zero at x, and returns the index of the first (de Boor's recurrence).
    /// </summary>
    public int Evaluate(double x, Span<double> values)
    {
        int interval = Math.Clamp((int)((x - First) / Spacing), 0, Intervals - 1);
        double t = (x - First) / Spacing - interval;
        values[0] = 1;
        for (int degree = 1; degree <= Degree; degree++)
        {
            values[degree] = 0;
            for (int i = degree; i >= 0; i--)
            {
                values[i] = ((i > 0 ? (t + degree - i) * values[i - 1] : 0) + (i + 1 - t) * values[i]) / degree;
            }
        }
        return interval;
    }

    /// <summary>Every spline at every place.</summary>
    public double[][] Columns(double[] places)
    {
        double[][] columns = [.. Enumerable.Range(0, Count).Select(_ => new double[places.Length])];
        Span<double> values = stackalloc double[Degree + 1];
        for (int place = 0; place < places.Length; place++)
        {
            int first = Evaluate(places[place], values);
            for (int i = 0; i <= Degree; i++)
            {
                columns[first + i][place] = values[i];
            }
        }
        return columns;
    }
}
