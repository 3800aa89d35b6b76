using System.Buffers;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Storage;

namespace FtirCube.Corrections;

/// <summary>
/// The halves of records that each hold a sweep of the mirror and its way back, as scans of their own. Taken for one scan, such a
/// record gives a wrong spectrum.
/// </summary>
internal sealed class TwoSweeps(Cube whole) : SampleSource
{
    // The two bursts lie at mirrored places, within this share of the record.
    private const double MirrorTolerance = 0.05;

    public override SampleType Type => whole.Samples.Type;

    public override CountRange Counts => whole.Samples.Counts;

    /// <summary>A comb of lines has strong echoes of its burst too, but hardly ever just there.</summary>
    public static bool AreIn(Cube cube, FringePower power) =>
        power.SecondBurst() is { } second && cube.Attributes.Sweep == Sweep.Forward && !(cube.Attributes.ZpdIndex >= cube.Shape.Samples / 2)
        && Math.Abs(power.Peak + second + 1 - cube.Shape.Samples) <= MirrorTolerance * cube.Shape.Samples;

    /// <summary>It lives as long as the cube that it is made of. Of an odd number of samples, the middle one is left out.</summary>
    public static Cube Split(Cube cube) => new(
        cube.Name, cube.Shape with { Scans = 2 * cube.Shape.Scans, Samples = cube.Shape.Samples / 2 },
        cube.Attributes with { Sweep = Sweep.Alternating }, cube.Storage, new TwoSweeps(cube), cube.Warnings);

    /// <summary>Names a second burst that is left in a scan.</summary>
    public static IEnumerable<Warning> Caveats(Cube cube, FringePower power)
    {
        if (power.SecondBurst() is { } second)
        {
            yield return new(WarningCode.SecondBurst,
                $"{cube.Name}: a scan has two centre bursts, at samples {Math.Min(power.Peak, second)} and "
                + $"{Math.Max(power.Peak, second)}. If it holds several sweeps of the mirror, its spectrum is wrong: "
                + "store each as a scan.");
        }
    }

    public override void Read(int scan, int firstPixel, int pixelCount, Span<byte> tile)
    {
        int rowBytes = SampleTile.BlockPixels * Type.Size(), blocks = SampleTile.Blocks(pixelCount);
        int recordBytes = whole.Shape.Samples * rowBytes, sweepBytes = whole.Shape.Samples / 2 * rowBytes;
        byte[] records = ArrayPool<byte>.Shared.Rent(checked(blocks * recordBytes));
        whole.Samples.Read(scan / 2, firstPixel, pixelCount, records.AsSpan(0, blocks * recordBytes));
        for (int block = 0; block < blocks; block++)
        {
            records.AsSpan(block * recordBytes + scan % 2 * (recordBytes - sweepBytes), sweepBytes).CopyTo(tile[(block * sweepBytes)..]);
        }
        ArrayPool<byte>.Shared.Return(records);
    }

    public override void Dispose()
    {
    }
}
