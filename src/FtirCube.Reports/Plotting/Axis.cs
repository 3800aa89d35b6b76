using System.Globalization;

namespace FtirCube.Reports.Plotting;

internal sealed record Tick(double Value, string Label);

/// <summary>A range of values, where each lies along it, and the round values to mark.</summary>
internal sealed record Axis
{
    /// <summary>A range without width, or without finite ends, is opened up so that it can still be drawn.</summary>
    public Axis(double low, double high, bool logarithmic = false)
    {
        if (!double.IsFinite(high - low) || (logarithmic && low <= 0))
        {
            (low, high) = logarithmic ? (1, 10) : (0, 1);
        }
        if (high - low <= Math.Max(1e-9 * Math.Abs(low), 1e-200))
        {
            double margin = Math.Abs(low) < 1e-190 ? 1 : 0.01 * Math.Abs(low);
            (low, high, logarithmic) = (low - margin, low + margin, false);
        }
        (Low, High, Logarithmic) = (low, high, logarithmic);
    }

    public double Low { get; }

    public double High { get; }

    public bool Logarithmic { get; }

    /// <summary>Whether places go with the square root, which shows a plume's faint reaches beside its source.</summary>
    private bool Rooted { get; init; }

    public static Axis SquareRoot(double high) => new(0, high) { Rooted = true };

    /// <summary>The axis that holds all drawable values, with a share of its length spare at each end.</summary>
    public static Axis Around(IEnumerable<double> values, double spare, bool logarithmic = false)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (double value in values.Where(value => double.IsFinite(value) && (value > 0 || !logarithmic)))
        {
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }
        double margin = logarithmic ? Math.Pow(high / low, spare) : spare * (high - low);
        return logarithmic ? new(low / margin, high * margin, logarithmic) : new(low - margin, high + margin);
    }

    /// <summary>The range of a map without a share of outliers at each end, judged from a sample of its finite values.</summary>
    public static Axis OfBulk(ReadOnlySpan<float> values, double outliers)
    {
        var finite = new List<float>();
        // Odd, so that the sample does not fall into the same few columns of an array whose width is a power of two.
        int stride = (values.Length / 4096) | 1;
        for (int i = 0; i < values.Length; i += stride)
        {
            if (float.IsFinite(values[i]))
            {
                finite.Add(values[i]);
            }
        }
        finite.Sort();
        int skipped = (int)(outliers * finite.Count);
        return finite.Count >= 100 && finite[skipped] < finite[^(skipped + 1)]
            ? new(finite[skipped], finite[^(skipped + 1)])
            : Around(values.ToArray().Select(value => (double)value), 0);
    }

    /// <summary>0 at the low end and 1 at the high end.</summary>
    public double Fraction(double value) =>
        Logarithmic ? Math.Log(value / Low) / Math.Log(High / Low)
        : Rooted ? Math.Sqrt(Math.Max(0, value) / High)
        : (value - Low) / (High - Low);

    /// <summary>About as many round values as wanted, with their labels.</summary>
    public IEnumerable<Tick> Ticks(int wanted, double leastStep = 0) =>
        Logarithmic && High / Low >= 5 ? DecadeTicks(Math.Max(2, wanted))
        : Rooted ? RootTicks(Math.Max(2, wanted))
        : EvenTicks(Math.Max(2, wanted), leastStep);

    /// <summary>A number to a count of significant digits, with a true minus sign and without needless zeros.</summary>
    public static string Label(double value, int digits = 3)
    {
        var culture = CultureInfo.InvariantCulture;
        double rounded = value == 0 ? 0 : double.Parse(value.ToString($"G{digits}", culture), culture);
        string format = rounded == 0 || Math.Abs(rounded) is >= 1e-4 and < 1e6 ? "0.###############" : "0.############e0";
        return rounded.ToString(format, culture).Replace('-', '−');
    }

    private IEnumerable<Tick> EvenTicks(int wanted, double leastStep)
    {
        double rough = (High - Low) / wanted, decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step = Math.Max(leastStep, decade * (rough / decade) switch { < 1.5 => 1, < 3.2 => 2, < 7.1 => 5, _ => 10 });
        for (double multiple = Math.Ceiling((Low / step) - 1e-9); multiple <= (High / step) + 1e-9; multiple++)
        {
            yield return new(multiple * step, Label(multiple * step, 12));
        }
    }

    /// <summary>Even ticks would leave the bottom bare, so finer ones are added where they fit.</summary>
    private List<Tick> RootTicks(int wanted)
    {
        List<Tick> ticks = [new(0, "0")];
        var finer = new Axis(High / 100, High, logarithmic: true).DecadeTicks(9);
        foreach (var tick in EvenTicks(wanted, 0).Reverse().Concat(finer.Reverse()))
        {
            if (ticks.TrueForAll(other => Math.Abs(Fraction(other.Value) - Fraction(tick.Value)) > 0.5 / wanted))
            {
                ticks.Add(tick);
            }
        }
        return ticks;
    }

    private IEnumerable<Tick> DecadeTicks(int wanted)
    {
        double decades = Math.Log10(High) - Math.Log10(Low);
        double[] leads = decades * 3 <= wanted + 2 ? [1, 2, 5] : [1];
        int stride = (int)Math.Ceiling(decades / (wanted + 1));
        for (double exponent = Math.Floor(Math.Log10(Low)); exponent <= Math.Log10(High); exponent += stride)
        {
            double decade = Math.Pow(10, exponent);
            foreach (double value in leads.Select(lead => lead * decade).Where(value => value >= Low && value <= High))
            {
                yield return new(value, Label(value));
            }
        }
    }
}
