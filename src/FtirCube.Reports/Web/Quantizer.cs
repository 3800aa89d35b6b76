using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FtirCube.Reports.Web;

/// <summary>
/// Packs values into small integer codes: 0 for NaN, 1 for <paramref name="Low"/> and below, the highest for
/// <paramref name="High"/> and above. layers.js unpacks them.
/// </summary>
/// <param name="Low">The value of code 1.</param>
/// <param name="High">The value of the highest code.</param>
/// <param name="Octaves">With 1, steps are even. Each further octave doubles them, to the benefit of small values.</param>
internal readonly record struct Quantizer(float Low, float High, int Octaves = 1)
{
    public const int SlackBytes = 16;

    private const int Lanes = 4;
    private const int MantissaBits = 23;

    /// <summary>Whether values lay beyond that end, so that its code is only a bound.</summary>
    public bool ClipsLow { get; init; }

    /// <inheritdoc cref="ClipsLow"/>
    public bool ClipsHigh { get; init; }

    /// <summary>Spans all finite values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Quantizer Spanning(ReadOnlySpan<float> values, int octaves = 1)
    {
        Vector128<float> lows = Vector128.Create(float.MaxValue), highs = -lows;
        for (int i = 0; i < values.Length; i += Lanes)
        {
            var four = Load(values, i);
            var finite = Vector128.IsFinite(four);
            lows = Vector128.ConditionalSelect(finite & Vector128.LessThan(four, lows), four, lows);
            highs = Vector128.ConditionalSelect(finite & Vector128.GreaterThan(four, highs), four, highs);
        }
        float low = Math.Min(Math.Min(lows[0], lows[1]), Math.Min(lows[2], lows[3]));
        float high = Math.Max(Math.Max(highs[0], highs[1]), Math.Max(highs[2], highs[3]));
        return low <= high ? new(low, high, octaves) : new(0, 1, octaves);
    }

    /// <summary>Gives up what lies beyond the bounds for finer steps within them.</summary>
    public Quantizer Within(float least, float most) => this with
    {
        Low = Math.Clamp(Low, least, most),
        High = Math.Clamp(High, least, most),
        ClipsLow = Low < least,
        ClipsHigh = High > most,
    };

    /// <summary>Writes codes of one or two bytes. It may overwrite the <see cref="SlackBytes"/> after them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Encode(ReadOnlySpan<float> values, Span<byte> codes, int bytesPerCode)
    {
        // Values are stretched over 1 to 2^Octaves. There a float's bits rise evenly within each octave: a logarithm for free.
        Vector128<float> one = Vector128<float>.One, top = one * (1 << Octaves), low = one * Low;
        float range = High > Low ? Math.Min(High - Low, float.MaxValue) : 1;
        float codesPerBit = ((1 << (8 * bytesPerCode)) - 2f) / (Octaves << MantissaBits);
        for (int i = 0; i < values.Length; i += Lanes)
        {
            var four = Load(values, i);
            var stretched = Vector128.ClampNative(one + ((four - low) / range * (top - one)), one, top);
            var steps = Vector128.ConvertToSingle(stretched.AsInt32() - one.AsInt32()) * codesPerBit;
            var rounded = Vector128.ConvertToInt32Native(steps + (one * 1.5f));
            var wide = Vector128.AndNot(rounded, Vector128.IsNaN(four).AsInt32()).AsUInt32();
            var narrow = Vector128.Narrow(wide, wide);
            var packed = bytesPerCode == 1 ? Vector128.Narrow(narrow, narrow) : narrow.AsByte();
            packed.CopyTo(codes[(i * bytesPerCode)..]);
        }
    }

    /// <summary>Four values from an index on, with NaN past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Load(ReadOnlySpan<float> values, int index) =>
        index + Lanes <= values.Length ? Vector128.Create(values.Slice(index, Lanes)) : LoadTail(values[index..]);

    private static Vector128<float> LoadTail(ReadOnlySpan<float> tail) =>
        Vector128.Create(tail[0], tail.Length > 1 ? tail[1] : float.NaN, tail.Length > 2 ? tail[2] : float.NaN, float.NaN);
}
