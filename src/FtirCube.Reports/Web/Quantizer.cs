using System.Numerics;

namespace FtirCube.Reports.Web;

/// <summary>
/// Packs values into small integer codes: 0 for NaN, 1 for <paramref name="Low"/> and below, the highest for
/// <paramref name="High"/> and above. layers.js unpacks them.
/// </summary>
/// <param name="Low">The value of code 1.</param>
/// <param name="High">The value of the highest code.</param>
/// <param name="Octaves">With 1, steps are even. Each further octave doubles them, which keeps small values exact beside large ones.</param>
internal readonly record struct Quantizer(float Low, float High, int Octaves = 1)
{
    private const int MantissaBits = 23;
    private const int BitsOfOne = 127 << MantissaBits;

    /// <summary>Whether values lay beyond that end, so that its code is only a bound.</summary>
    public bool ClipsLow { get; init; }

    /// <inheritdoc cref="ClipsLow"/>
    public bool ClipsHigh { get; init; }

    /// <summary>Spans all finite values.</summary>
    public static Quantizer Spanning(ReadOnlySpan<float> values, int octaves = 1)
    {
        float low = float.MaxValue, high = float.MinValue;
        foreach (float value in values)
        {
            if ((value < low || value > high) && float.IsFinite(value))
            {
                (low, high) = (Math.Min(low, value), Math.Max(high, value));
            }
        }
        return low <= high ? new(low, high, octaves) : new(0, 1, octaves);
    }

    /// <summary>Gives up what lies beyond the bounds for finer steps within them.</summary>
    public Quantizer Within(float least, float most) =>
        new(Math.Clamp(Low, least, most), Math.Clamp(High, least, most), Octaves) { ClipsLow = Low < least, ClipsHigh = High > most };

    public void Encode<TCode>(ReadOnlySpan<float> values, Span<TCode> codes)
        where TCode : IBinaryInteger<TCode>, IMinMaxValue<TCode>
    {
        // Values are stretched over 1 to 2^Octaves. There a float's bits rise evenly within each octave: a logarithm for free.
        float top = 1 << Octaves, low = Low;
        float stretch = High > Low ? (float)Math.Min((top - 1) / ((double)High - Low), float.MaxValue) : 1;
        float codesPerBit = (int.CreateTruncating(TCode.MaxValue) - 1f) / (Octaves << MantissaBits);
        for (int i = 0; i < values.Length; i++)
        {
            float stretched = float.ClampNative(1 + ((values[i] - low) * stretch), 1, top);
            int code = float.ConvertToIntegerNative<int>(((BitConverter.SingleToInt32Bits(stretched) - BitsOfOne) * codesPerBit) + 1.5f);
            codes[i] = TCode.CreateTruncating(float.IsNaN(values[i]) ? 0 : code);
        }
    }
}
