using FtirCube.Hdf5;

namespace FtirCube.Tests.Cubes;

[Collection(nameof(ForeignFiles))]
public sealed class InfoTests(ForeignFiles files) : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [FactWith(Needs.H5py)]
    public void A_cube_is_described()
    {
        var info = Tool.Ask("info", files["layouts/ragged-latest.h5"]);
        Assert.Equal((53, 19), ((int)info["shape"]["samples"], (int)info["shape"]["width"]));
        Assert.Equal("""["shuffle","gzip","fletcher32"]""", info["storage"]["filters"].ToJsonString());
        Assert.Equal((2.5e-4, 2000), ((double)info["attributes"]["opd_step_cm"], (double)info["derived"]["nyquist_per_cm"]));
        Assert.Matches(@"band_per_cm +700.5, 1400", Tool.Run("info", files["attributes/text.h5"]));
    }

    [Fact]
    public void Any_of_our_formats_is_described()
    {
        var provenance = new Provenance(new Dictionary<string, string> { ["scene"] = "a.h5" }, new Dictionary<string, string>());
        using (var output = new Hdf5Output(scratch["out.h5"], new("result", 1), provenance))
        {
            output.Attributes.Set("unknown", double.NaN);
            output.AddDimension("x", 2);
            output.Write("column", [1f, 2f], "ppm*m", "x");
            output.Commit();
        }
        var info = Tool.Ask("info", scratch["out.h5"]);
        Assert.Equal(("result", "a.h5"), ((string)info["kind"], (string)info["attributes"]["input_scene"]));
        Assert.Matches(@"/column +float32 +2 +x +ppm\*m", Tool.Run("info", scratch["out.h5"]));
    }

    [FactWith(Needs.H5py)]
    public void A_foreign_file_gets_a_draft_that_needs_only_the_step()
    {
        var (code, draft, error) = Tool.Attempt("info", files["foreign.h5"]);
        Assert.Equal(2, code);
        Assert.Contains("no dataset /interferogram", error);
        Assert.Contains("/housekeeping/preview: 7 x 19 uint8", draft);
        Assert.Contains("""# pixel_pitch_mm = { from = "/detector@PitchMicrons" }""", draft);
        File.WriteAllText(scratch["draft.toml"], draft.Replace("# opd_step_cm", "opd_step_cm", StringComparison.Ordinal));
        Assert.Equal(3, (int)Tool.Ask("info", files["foreign.h5"], "--instrument", scratch["draft.toml"])["shape"]["scans"]);
    }

    [FactWith(Needs.H5py)]
    public void A_damaged_file_gets_no_draft()
    {
        var (code, output, error) = Tool.Attempt("info", files["mistakes/cut.h5"], "--json");
        Assert.Equal((2, ""), (code, output));
        Assert.Contains("truncated", error);
    }
}
