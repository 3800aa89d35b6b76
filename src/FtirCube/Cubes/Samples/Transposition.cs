using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FtirCube.Cubes.Samples;

/// <summary>
/// Transposes a square of 16-byte rows. Parting all elements into the even and the odd ones rotates the bits of their indices by
/// one place, so doing it log2(side) times exchanges row and column.
/// </summary>
internal static unsafe class Transposition
{
    public const int RowBytes = 16;

    /// <summary>Transposes the squares along a strip of <paramref name="length"/> elements of 2 or 4 bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Strip<T>(byte* source, nint sourceStride, byte* target, nint targetStride, int length)
        where T : unmanaged
    {
        for (nint element = 0; element < length; element += RowBytes / sizeof(T))
        {
            Square<T>(source + element * sizeof(T), sourceStride, target + element * targetStride, targetStride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Square<T>(byte* source, nint sourceStride, byte* target, nint targetStride)
        where T : unmanaged
    {
        var (a, b, c, d) = LoadFour(source, sourceStride);
        if (sizeof(T) == 4)
        {
            (a, b, c, d) = (Even<T>(a, b), Even<T>(c, d), Odd<T>(a, b), Odd<T>(c, d));
            StoreFour(Even<T>(a, b), Even<T>(c, d), Odd<T>(a, b), Odd<T>(c, d), target, targetStride);
            return;
        }
        var (e, f, g, h) = LoadFour(source + 4 * sourceStride, sourceStride);
        for (int round = 0; round < 3; round++)
        {
            (a, b, c, d, e, f, g, h) = (
                Even<T>(a, b), Even<T>(c, d), Even<T>(e, f), Even<T>(g, h),
                Odd<T>(a, b), Odd<T>(c, d), Odd<T>(e, f), Odd<T>(g, h));
        }
        StoreFour(a, b, c, d, target, targetStride);
        StoreFour(e, f, g, h, target + 4 * targetStride, targetStride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Even<T>(Vector128<byte> first, Vector128<byte> second)
        where T : unmanaged => sizeof(T) == 4
        ? Vector128.Narrow(first.AsUInt64(), second.AsUInt64()).AsByte()
        : Vector128.Narrow(first.AsUInt32(), second.AsUInt32()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Odd<T>(Vector128<byte> first, Vector128<byte> second)
        where T : unmanaged => sizeof(T) == 4
        ? Vector128.Narrow(first.AsUInt64() >> 32, second.AsUInt64() >> 32).AsByte()
        : Vector128.Narrow(first.AsUInt32() >> 16, second.AsUInt32() >> 16).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<byte>, Vector128<byte>, Vector128<byte>, Vector128<byte>) LoadFour(byte* rows, nint stride) =>
        (Vector128.Load(rows), Vector128.Load(rows + stride),
            Vector128.Load(rows + 2 * stride), Vector128.Load(rows + 3 * stride));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreFour(
        Vector128<byte> a, Vector128<byte> b, Vector128<byte> c, Vector128<byte> d, byte* rows, nint stride)
    {
        a.Store(rows);
        b.Store(rows + stride);
        c.Store(rows + 2 * stride);
        d.Store(rows + 3 * stride);
    }
}
