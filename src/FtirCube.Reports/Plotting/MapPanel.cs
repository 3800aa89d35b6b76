namespace FtirCube.Reports.Plotting;

/// <summary>A value for each pixel, row by row, in false colour. The label carries the unit.</summary>
internal sealed record MapPanel(float[] Values, int Height, int Width, string Label) : ImagePanel(Height, Width)
{
    public ColourScale Scale { get; init; } = ColourScale.Viridis;

    /// <summary>
    /// Null: all but the highest and lowest 0.5 % of the values, so that a few bad pixels do not set the scale.
    /// </summary>
    public (double Low, double High)? Range { get; init; }

    /// <summary>What a value that is not finite means.</summary>
    public string MissingLabel { get; init; } = "no value";

    protected override int BarCount => 1;

    protected override Painting Paint()
    {
        var range = Range is { } given ? new(given.Low, given.High) : Axis.OfBulk(Values, 0.005);
        if (Range is null && Scale == ColourScale.Diverging)
        {
            double reach = Math.Max(-range.Low, range.High);
            range = new(-reach, reach);
        }
        var bar = new ColourBar(Label, Scale, range);
        return new(
            Array.ConvertAll(Values, value => float.IsFinite(value) ? bar.At(value) : Palette.Unusable),
            [bar],
            Array.TrueForAll(Values, float.IsFinite) ? [] : [LegendEntry.Swatch(MissingLabel, Palette.Unusable)]);
    }
}
