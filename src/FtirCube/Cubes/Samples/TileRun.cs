using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using FtirCube.Kernels;

namespace FtirCube.Cubes.Samples;

/// <summary>The place of a run of pixels in a <see cref="SampleTile"/>, and the copy that fills it.</summary>
internal readonly unsafe struct TileRun(byte* tile, int samples, int elementBytes, int firstPixel, int pixels)
{
    private const int LineBytes = 64;

    /// <summary>
    /// Frames that are copied side by side. Their lines may all fall into one set of the cache, which has 8 ways or more.
    /// </summary>
    private const int FramesAtOnce = 8;

    public int Pixels => pixels;

    private int RowBytes => SampleTile.BlockPixels * elementBytes;

    /// <param name="frames">For each sample the address of the first pixel, or 0 for <paramref name="fillValue"/>.</param>
    /// <param name="pixelStride">The bytes from one pixel to the next.</param>
    /// <param name="fillValue">The bytes of an element that was never written.</param>
    public void Copy(ReadOnlySpan<nint> frames, nint pixelStride, long fillValue)
    {
        fixed (nint* addresses = frames)
        {
            for (int first = 0, count; first < samples; first += count)
            {
                bool isWritten = frames[first] != 0;
                count = isWritten ? frames[first..].IndexOf(0) : frames[first..].IndexOfAnyExcept(0);
                count = count < 0 ? samples - first : count;
                if (!isWritten)
                {
                    new Span<nint>(addresses + first, count).Fill((nint)(&fillValue));
                }
                CopyFrames((byte**)addresses + first, first, count, isWritten ? pixelStride : 0);
            }
        }
    }

    private void CopyFrames(byte** frames, int firstSample, int count, nint pixelStride)
    {
        switch (pixelStride == elementBytes ? 0 : elementBytes)
        {
            case 0: CopyAdjacent(frames, firstSample, count); break;
            case 1: CopyScattered<byte>(frames, firstSample, count, pixelStride); break;
            case 2: CopyScattered<short>(frames, firstSample, count, pixelStride); break;
            case 4: CopyScattered<int>(frames, firstSample, count, pixelStride); break;
            default: CopyScattered<long>(frames, firstSample, count, pixelStride); break;
        }
    }

    /// <summary>Pixels that lie side by side, as cameras store them: a block's row is a few vector moves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyAdjacent(byte** frames, int firstSample, int count)
    {
        nint rowBytes = RowBytes;
        for (int first = 0; first < count; first += FramesAtOnce)
        {
            int end = Math.Min(first + FramesAtOnce, count);
            for (int frame = end; frame < Math.Min(end + FramesAtOnce, count); frame++)
            {
                Prefetch(frames[frame]);
            }
            for (int pixel = 0, width; pixel < pixels; pixel += width)
            {
                width = WidthInBlock(pixel);
                nint offset = (nint)pixel * elementBytes, bytes = width * elementBytes;
                byte* row = Address(pixel, firstSample + first);
                for (int frame = first; frame < end; frame++, row += rowBytes)
                {
                    // No hardware prefetcher follows a jump to the next frame.
                    byte* ahead = frames[Math.Min(frame + FramesAtOnce, count - 1)] + offset;
                    CopyRow(frames[frame] + offset, row, bytes, ahead);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyRow(byte* source, byte* row, nint bytes, byte* ahead)
    {
        nint done = 0;
        for (; done + LineBytes <= bytes; done += LineBytes)
        {
            Prefetch(ahead + done + LineBytes - 1);
            Unsafe.CopyBlockUnaligned(row + done, source + done, LineBytes);
        }
        if (done < bytes)
        {
            Prefetch(ahead + bytes - 1);
            Unsafe.CopyBlockUnaligned(row + done, source + done, (uint)(bytes - done));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(byte* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(address);
        }
    }

    /// <summary>Pixels that lie apart, as when each keeps its samples together. Works in patches that fit the cache.</summary>
    private void CopyScattered<T>(byte** frames, int firstSample, int count, nint pixelStride)
        where T : unmanaged
    {
        const int TransposedSamples = 2048, SingleSamples = 128;
        int side = Transposition.RowBytes / sizeof(T);
        for (int first = 0, length; first < count; first += length)
        {
            int adjacent = sizeof(T) is 2 or 4 ? CountAdjacent(frames + first, Math.Min(count - first, TransposedSamples)) : 0;
            length = adjacent >= side ? adjacent / side * side : Math.Min(count - first, SingleSamples);
            for (int pixel = 0, width; pixel < pixels; pixel += width)
            {
                byte* target = Address(pixel, firstSample + first);
                width = adjacent >= side && WidthInBlock(pixel) >= side ? side : 1;
                if (width == 1)
                {
                    CopyPixel(frames + first, pixel * pixelStride, (T*)target, length);
                }
                else
                {
                    Transposition.Strip<T>(frames[first] + pixel * pixelStride, pixelStride, target, RowBytes, length);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyPixel<T>(byte** frames, nint offset, T* target, int count)
        where T : unmanaged
    {
        for (int frame = 0; frame < count; frame++, target += SampleTile.BlockPixels)
        {
            *target = Unsafe.ReadUnaligned<T>(frames[frame] + offset);
        }
    }

    private int CountAdjacent(byte** frames, int most)
    {
        int count = 1;
        while (count < most && frames[count] == frames[count - 1] + elementBytes)
        {
            count++;
        }
        return count;
    }

    /// <summary>How many pixels of the run, from this one on, share a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int WidthInBlock(int pixel) =>
        Math.Min(pixels - pixel, SampleTile.BlockPixels - (firstPixel + pixel) % SampleTile.BlockPixels);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte* Address(int pixel, int sample) => tile + SampleTile.Index(firstPixel + pixel, sample, samples) * elementBytes;
}
