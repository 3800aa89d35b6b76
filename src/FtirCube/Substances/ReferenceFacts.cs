namespace FtirCube.Substances;

/// <summary>What a reference's source holds, before any conversion.</summary>
/// <param name="Format">The kind of file or model.</param>
/// <param name="Title">The source's own description.</param>
/// <param name="Points">Its number of points or lines; for a model, of bands.</param>
/// <param name="StoredUnit">The unit of its values, as it was understood.</param>
/// <param name="StoredRange">Its least and greatest value, in that unit.</param>
/// <param name="RangePerCm">The wavenumbers that it covers.</param>
internal sealed record ReferenceFacts(
    string Format, string Title, int Points, string StoredUnit,
    (double Low, double High) StoredRange, (double Low, double High) RangePerCm)
{
    public static (double Low, double High) RangeOf(ReadOnlySpan<double> values)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (double value in values)
        {
            low = value < low ? value : low;
            high = value > high ? value : high;
        }
        return (low, high);
    }
}
