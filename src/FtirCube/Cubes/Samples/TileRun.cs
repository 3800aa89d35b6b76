using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using FtirCube.Kernels;

namespace FtirCube.Cubes.Samples;

/// <summary>The place of a run of pixels in a <see cref="SampleTile"/>, and the copy that fills it.</summary>
internal readonly unsafe struct TileRun(byte* tile, int samples, int elementBytes, int firstPixel, int pixels)
{
    private const int LineBytes = 64;

    /// <summary>Frames that are copied side by side. Their lines may all fall into one set of the cache, which has 8 ways or more.</summary>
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
            for (int pixel = 0, width; pixel < pixels; pixel += width)
            {
                width = Math.Min(pixels - pixel, SampleTile.BlockPixels - (firstPixel + pixel) % SampleTile.BlockPixels);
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

    /// <summary>Pixels that lie apart, as when each keeps its samples together: a transposition, in patches that fit the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyScattered<T>(byte** frames, int firstSample, int count, nint pixelStride)
        where T : unmanaged
    {
        const int PatchSamples = 128;
        for (int block = 0, width; block < pixels; block += width)
        {
            width = Math.Min(pixels - block, SampleTile.BlockPixels - (firstPixel + block) % SampleTile.BlockPixels);
            for (int first = 0; first < count; first += PatchSamples)
            {
                int end = Math.Min(first + PatchSamples, count);
                for (int pixel = block; pixel < block + width; pixel++)
                {
                    var element = (T*)Address(pixel, firstSample + first);
                    nint offset = pixel * pixelStride;
                    for (int frame = first; frame < end; frame++, element += SampleTile.BlockPixels)
                    {
                        *element = Unsafe.ReadUnaligned<T>(frames[frame] + offset);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte* Address(int pixel, int sample) => tile + SampleTile.Index(firstPixel + pixel, sample, samples) * elementBytes;
}
