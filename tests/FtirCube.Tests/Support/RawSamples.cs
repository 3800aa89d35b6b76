using System.Runtime.InteropServices;
using FtirCube.Cubes;
using FtirCube.Kernels;

namespace FtirCube.Tests.Support;

internal static class RawSamples
{
    /// <summary>In the order scan, sample, y, x.</summary>
    public static T[] Of<T>(Cube cube)
        where T : unmanaged
    {
        var (scans, samples, _, _) = cube.Shape;
        int pixels = cube.Shape.Pixels;
        T[] all = new T[scans * samples * pixels], tile = new T[SampleTile.Length(pixels, samples)];
        for (int scan = 0; scan < scans; scan++)
        {
            cube.Samples.Read(scan, 0, pixels, MemoryMarshal.AsBytes(tile.AsSpan()));
            for (int index = 0; index < samples * pixels; index++)
            {
                all[scan * samples * pixels + index] = tile[SampleTile.Index(index % pixels, index / pixels, samples)];
            }
        }
        return all;
    }

    public static Cube Edit<T>(Cube cube, Action<T[]> edit)
        where T : unmanaged
    {
        var samples = Of<T>(cube);
        edit(samples);
        return Cube.FromMemory<T>(samples, cube.Shape, cube.Attributes);
    }
}
