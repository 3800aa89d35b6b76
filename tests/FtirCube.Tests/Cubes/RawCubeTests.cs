using System.Text;
using FtirCube.Cubes;
using FtirCube.Cubes.Profiles;

namespace FtirCube.Tests.Cubes;

public sealed class RawCubeTests : IDisposable
{
    public const string Header = """
        ENVI
        description = {
          Two lines, with = in them
        }
        ; samples = 99
        Samples = 3
        lines   = 2 ; rows
        bands = 16
        header offset = 5
        sensor type =
        wavelength = {}
        data type = 12
        interleave = BIL
        byte order = 1
        opd step cm = 2,5e-4
        band_per_cm =
          {700.5,
           1400}
        acquisition time = 2026-06-01T12:00:00Z
        """;

    public const string Profile = """
        sample_type = "uint16"
        byte_order = "big"
        header_bytes = 5
        interleave = "bil"
        height = 2
        width = 3
        opd_step_cm = 2.5e-4

        """;

    private readonly Scratch scratch = new();

    public RawCubeTests() => File.WriteAllBytes(scratch["cube.img"], Data);

    /// <summary>
    /// Band-interleaved by line and big-endian behind five bytes; each sample is its index in the order sample, y, x.
    /// </summary>
    public static byte[] Data { get; } =
    [
        9, 9, 9, 9, 9,
        .. from y in Enumerable.Range(0, 2)
           from sample in Enumerable.Range(0, 16)
           from x in Enumerable.Range(0, 3)
           from part in new[] { 0, sample * 6 + y * 3 + x }
           select (byte)part,
    ];

    private static IEnumerable<double> Counting => Enumerable.Range(0, 96).Select(i => (double)i);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("cube.hdr", "cube.hdr", "utf-8", "\n")]
    [InlineData("cube.img.hdr", "cube.img.hdr", "utf-16", "\r\n")]
    [InlineData("cube.HDR", "cube.img", "latin1", "\r")]
    public void An_envi_cube_opens_by_either_file(string header, string opened, string encoding, string lineEnd)
    {
        File.WriteAllText(scratch[header], Header.ReplaceLineEndings(lineEnd), Encoding.GetEncoding(encoding));
        using var cube = Cube.Open(scratch[opened]);
        Assert.Equal(Counting, CubeAssert.Samples(cube));
        var noon = new DateTimeOffset(2026, 6, 1, 12, 0, 0, TimeSpan.Zero);
        Assert.Equal(new() { OpdStepCm = 2.5e-4, BandPerCm = (700.5, 1400), Time = noon }, cube.Attributes);
        Assert.Equal(2, cube.Files.Count);
        Assert.Empty(cube.Warnings);
        Assert.Equal([header], CubeAssert.CubesIn(scratch.Folder));
    }

    [Theory]
    [InlineData("", 1, 16)]
    [InlineData("scans = 2", 2, 8)]
    [InlineData("scans = 2\nsamples_per_scan = 8", 2, 8)]
    public void A_profile_describes_a_raw_cube(string more, int scans, int samples)
    {
        File.WriteAllText(scratch["raw.toml"], Profile + more);
        using var cube = Cube.Open(scratch["cube.img"], scratch["raw.toml"]);
        Assert.Equal(new CubeShape(scans, samples, 2, 3), cube.Shape);
        Assert.Equal(Counting, CubeAssert.Samples(cube));
        Assert.True(CubeFile.MayBeCube(cube.Name, InstrumentProfile.Load(scratch["raw.toml"])));
    }

    [Theory]
    [InlineData("bands = 16", "bands = 17", "truncated")]
    [InlineData("data type = 12", "data type = 1", "too long")]
    [InlineData("data type = 12", "data type = 6", "a real type")]
    [InlineData("bands = 16", "bands = 2000000000", "limit")]
    [InlineData("bands = 16", "bands = 16\nbands = 8", "twice")]
    [InlineData("bands = 16", "bands = 16\nscans = 3", "16 bands")]
    [InlineData("bands = 16", "bands = 16\nfile compression = 1", "file compression")]
    [InlineData("interleave = BIL", "interleave =", "interleave is missing")]
    [InlineData("lines ", "rows ", "'lines' is missing")]
    [InlineData("1400}", "1400", "brace")]
    [InlineData("opd step", "step", "opd_step_cm")]
    [InlineData("ENVI", "", "not an ENVI header")]
    public void A_faulty_header_is_refused(string right, string wrong, string words)
    {
        File.WriteAllText(scratch["cube.hdr"], Header.Replace(right, wrong, StringComparison.Ordinal));
        CubeAssert.Refused(scratch["cube.hdr"], words);
    }

    [Theory]
    [InlineData("byte order = 1", "byte order =", "assumed little-endian")]
    [InlineData("header offset = 5", "", "ignored the last 5 bytes")]
    [InlineData("sensor type =", "data gain values = {2, 3}", "not applied")]
    public void What_is_assumed_or_ignored_is_said(string right, string doubtful, string words)
    {
        File.WriteAllText(scratch["cube.hdr"], Header.Replace(right, doubtful, StringComparison.Ordinal));
        using var cube = Cube.Open(scratch["cube.hdr"]);
        Assert.Contains(words, Assert.Single(cube.Warnings.Texts()));
    }

    [Fact]
    public void Raw_files_need_a_profile_and_whole_frames()
    {
        CubeAssert.Refused(scratch["cube.img"], "not HDF5");
        File.WriteAllText(scratch["raw.toml"], Profile);
        File.WriteAllBytes(scratch["cube.img"], Data[..^2]);
        CubeAssert.Refused(scratch["cube.img"], "truncated", scratch["raw.toml"]);
    }
}
