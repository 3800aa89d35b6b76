using CsCheck;
using FtirCube.Cubes;
using FtirCube.Cubes.Samples;
using FtirCube.Hdf5.Chunks;
using FtirCube.Hdf5.Reading;

namespace FtirCube.Tests.Cubes;

[Collection(nameof(ForeignFiles))]
public sealed class LayoutTests(ForeignFiles files)
{
    [FactWith(Needs.H5py)]
    public void Every_layout_gives_the_samples_that_h5py_reads() =>
        CubeAssert.EachHolds(files["layouts"], cube => Assert.Empty(cube.Warnings));

    [FactWith(Needs.H5py)]
    public void Unwritten_chunks_are_missing_with_a_warning() =>
        CubeAssert.EachHolds(files["chunks"], cube => Assert.Contains("count as missing", cube.Warnings.Texts()[^1]), "unwritten*.h5");

    [FactWith(Needs.H5py)]
    public void Axes_that_are_assumed_are_named() => CubeAssert.EachHolds(files["guessed"], cube =>
        Assert.EndsWith($"assumed {Path.GetFileNameWithoutExtension(cube.Name)}.", Assert.Single(cube.Warnings.Texts())));

    [TheoryWith(Needs.H5py)]
    [InlineData("lz4")]
    [InlineData("zstd")]
    public void Plugin_filters_are_decoded(string filter)
    {
        using var cube = Cube.Open(files[$"plugins/{filter}.h5"]);
        CubeAssert.Holds(cube, files["plugins/pattern.truth"]);
    }

    [FactWith(Needs.ExchangeTools)]
    public void NetCdf_and_envi_cubes_give_the_same_samples()
    {
        string[] names =
            ["growing.nc", "xarray.nc", "unnamed-samples.nc", "packed.nc", "repacked.nc", "bsq.hdr", "bil.img", "bip.hdr"];
        Assert.All(names, name =>
        {
            using var cube = Cube.Open(Path.Combine(files.Exchange, name));
            Assert.Equal((new CubeShape(1, 21, 19, 17), 2.5e-4), (cube.Shape, cube.Attributes.OpdStepCm));
            CubeAssert.Holds(cube, Path.Combine(files.Exchange, "cube.truth"));
        });
    }

    [TheoryWith(Needs.H5py)]
    [InlineData("by-frame", 53, 4, true)]
    [InlineData("by-rows", 3 * 14 * 4, 1, false)]
    [InlineData("huge", 1, 4, true)]
    public void Each_chunk_is_decoded_once_within_the_budget(string name, int chunks, int threads, bool mustSpill)
    {
        const long Budget = 40_000;
        using var file = Hdf5File.Open(files[$"chunks/{name}.h5"]);
        using var described = Cube.Open(file.Path);
        var decoded = (DecodedChunks)file.Root.Find("interferogram").Dataset.OpenChunks(Budget);
        var layout = new ChunkLayout(described.Shape, described.Storage.Axes, decoded);
        var samples = new StoredSamples(layout, described.Shape, described.Storage.Format, file);
        using var cube = new Cube(name, described.Shape, described.Attributes, described.Storage, samples, []);
        Assert.Equal((0, 0, 0), decoded.Usage);
        CubeAssert.Holds(cube, files[$"chunks/{name}.truth"], threads: threads);
        Assert.Equal((chunks, mustSpill), (decoded.Usage.Decodings, decoded.Usage.SpilledBytes > 0));
        Assert.InRange(decoded.Usage.MemoryBytes, 0, Budget);
        CubeAssert.Holds(cube, files[$"chunks/{name}.truth"], tilePixels: 32, threads: 8);
    }

    [Fact]
    public void Any_shape_in_memory_is_read_in_any_tiles()
    {
        var shapes = Gen.Select(Gen.Int[1, 3], Gen.Int[8, 40], Gen.Int[1, 12], Gen.Int[1, 50], Gen.Int[1, 5]);
        shapes.Seeded().Sample((scans, samples, height, width, blocks) =>
        {
            float[] values = [.. Enumerable.Range(0, scans * samples * height * width).Select(i => (float)i)];
            using var cube = Cube.FromMemory<float>(values, new(scans, samples, height, width), new() { OpdStepCm = 1e-4 });
            Assert.Equal(values.Select(value => (double)value), CubeAssert.Samples(cube, 32 * blocks));
        }, iter: 40, threads: 1);
    }

    [Fact]
    public void A_disposed_cube_cannot_be_read_but_a_view_does_not_dispose_it()
    {
        var cube = Cube.FromMemory<byte>(new byte[8], new(1, 8, 1, 1), new() { OpdStepCm = 1e-4 });
        cube.With(new() { OpdStepCm = 2e-4 }).Dispose();
        cube.Samples.Read(0, 0, 1, new byte[256]);
        cube.Dispose();
        cube.Dispose();
        Assert.Throws<ObjectDisposedException>(() => cube.Samples.Read(0, 0, 1, new byte[256]));
    }
}
