using FtirCube.Substances;

namespace FtirCube.Tests.Substances;

public class LibraryCommandTests
{
    [Fact]
    public void List_labels_the_built_in_gases_as_modelled()
    {
        Assert.Matches(@"sf6 +SF6 +146\.05 +modelled", Tool.Run("library", "list", "--substances", "sf6"));
        Assert.Equal("modelled", (string)Tool.Ask("library", "list", "--substances", "hcn")["substances"][0]["amount"]);
    }

    [Fact]
    public void Show_gives_stored_and_converted_values()
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["gas.csv"], "wavenumber;%T\n900;100\n901;12,5\n902;99");
        var shown = Tool.Ask("library", "show", scratch["gas.csv"]);

        Assert.Equal((3, 12.5, 100.0),
            ((int)shown["points"], (double)shown["stored_range"][0], (double)shown["stored_range"][1]));
        Assert.Equal(901, (double)shown["peak_per_cm"]);
        Assert.Null(shown["peak_per_ppm_m"]);
        Assert.Contains("901.00 cm-1", Tool.Run("library", "show", "gas", "--library", scratch.Folder));
        Assert.Contains("overwrite", Tool.Refusal("library", "show", scratch["gas.csv"], "-o", scratch["gas.csv"]));
    }

    [Fact]
    public void Show_writes_a_picture_or_a_table_that_loads_again()
    {
        using var scratch = new Scratch();
        Tool.Run("library", "show", "N2O", "-o", scratch["n2o.png"]);
        double peak = (double)Tool.Ask("library", "show", "sf6", "-o", scratch["sf6.csv"])["peak_per_ppm_m"];

        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(scratch["n2o.png"])[1..4]);
        Assert.Equal(peak, SubstanceLibrary.Load(scratch["sf6.csv"]).Substances[0].Spectrum().Peak.Value, 1e-7);
    }

    [Theory]
    [InlineData("etylene", "\"ethylene\"")]
    [InlineData("absent.jdx", "not found")]
    public void Show_names_what_it_cannot_find(string wanted, string cause) =>
        Assert.Contains(cause, Tool.Refusal("library", "show", wanted));
}
