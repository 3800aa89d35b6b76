using FtirCube.Substances;
using static FtirCube.Tests.Substances.ReferenceSamples;

namespace FtirCube.Tests.Substances;

public sealed class SubstanceLibraryTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_folder_gives_its_spectra_and_names_everything_else()
    {
        Write(("b.csv", Table), ("a.JDX", Jcamp("900 0 1", 2)), ("README.txt", "1 2\n3 4"), ("notes.txt", "Bought in May."),
            ("._b.csv", "\0x"));
        Directory.CreateDirectory(scratch["old"]);
        var library = SubstanceLibrary.Load(scratch.Folder, scratch["b.csv"]);

        Assert.Equal(["a", "b"], library.Names);
        Assert.EndsWith("._b.csv, README.txt, notes.txt, the subfolder old.", Assert.Single(library.Warnings.Texts()));
    }

    [Theory]
    [InlineData("b.jdx", "<html>Not found</html>", "b.jdx: not a reference spectrum")]
    [InlineData("b.csv", "", "b.csv: the file is empty")]
    [InlineData("b.txt", Table + "904,", "b.txt: line 6")]
    public void A_damaged_spectrum_is_skipped_unless_it_is_asked_for(string name, string text, string cause)
    {
        Write((name, text));
        Assert.Contains(cause, Refusal(() => SubstanceLibrary.Load(scratch.Folder)));
        Write(("a.csv", Table));
        var library = SubstanceLibrary.Load(scratch.Folder);

        Assert.Equal(["a"], library.Names);
        Assert.Contains($"{name}: skipped", Assert.Single(library.Warnings.Texts()));
        Assert.Contains(cause, Refusal(() => library.Select("a", "B")));
        Assert.Contains(cause, Refusal(() => SubstanceLibrary.Load(scratch.Folder, scratch[name])));
    }

    [Fact]
    public void Two_files_of_one_stem_are_refused()
    {
        Write(("a.csv", Table), ("A.txt", Table));

        Assert.Contains("the same name", Refusal(() => SubstanceLibrary.Load(scratch.Folder)));
    }

    [Fact]
    public void A_warning_that_many_files_share_is_said_once_with_their_number()
    {
        Write([.. Enumerable.Range(10, 40).Select(number => ($"gas{number}_25T.TXT", "800 0\n900 1e-3"))]);
        Write([.. Enumerable.Range(3, 3).Select(rows => ($"cut{rows}.csv", string.Concat(Enumerable.Repeat("900,1\n", rows)) + "9"))]);
        var library = SubstanceLibrary.Load(scratch.Folder);

        Assert.Equal(Enumerable.Range(10, 40).Select(number => $"gas{number}_25T"), library.Names);
        Assert.Collection(
            library.Warnings.Texts(), warning => Assert.Matches("^3 references .*cut5.csv.* skipped.* line 4", warning),
            warning => Assert.Matches("^Each of 40 references .* and 34 more.*PNNL", warning));
    }

    [Fact]
    public void An_empty_folder_and_a_missing_path_are_refused()
    {
        Assert.Contains("no reference spectrum",
            Assert.Throws<BadInputException>(() => SubstanceLibrary.Load(scratch.Folder)).Message);
        Assert.Contains("not found", Assert.Throws<BadInputException>(() => SubstanceLibrary.Load(scratch["absent"])).Message);
    }

    [Fact]
    public void Gases_are_chosen_in_any_case_by_formula_and_with_commas_in_their_names()
    {
        Write(("1,3-butadiene.csv", Table), ("ammonia.csv", Table), ("sf6.csv", Table), ("unused.csv", "800 0\n900 1"));
        var library = SubstanceLibrary.FromOptions([scratch.Folder], "SF6, 1,3-butadiene,NH3,sf6,");

        Assert.Equal(["sf6", "1,3-butadiene", "ammonia"], library.Names);
        Assert.Empty(library.Warnings);
    }

    [Fact]
    public void A_misspelt_gas_gets_the_nearest_name() =>
        Assert.Contains("nearest name is \"ammonia\"",
            Assert.Throws<BadInputException>(() => SubstanceLibrary.BuiltIn.Select("amonia")).Message);

    [Fact]
    public void The_fingerprint_follows_content_and_choice_but_not_place()
    {
        Directory.CreateDirectory(scratch["copy"]);
        Write(("a.csv", Table), ("copy/a.csv", Table));
        string before = SubstanceLibrary.Load(scratch["a.csv"]).Fingerprint;
        Write(("a.csv", Table.Replace("0.002", "0.003")));

        Assert.Equal(before, SubstanceLibrary.Load(scratch["copy"]).Fingerprint);
        Assert.NotEqual(before, SubstanceLibrary.Load(scratch["a.csv"]).Fingerprint);
        Assert.NotEqual(SubstanceLibrary.BuiltIn.Fingerprint, SubstanceLibrary.BuiltIn.Select("sf6").Fingerprint);
    }

    [Theory]
    [InlineData("Ammonia", "", 17.03, false)]
    [InlineData("R-134a", "", 102.03, false)]
    [InlineData("ethylene_oxide", "", 44.05, false)]
    [InlineData("h2o_1000-1500", "", 18.02, true)]
    [InlineData("Carbon Dioxide", "", 44.01, true)]
    [InlineData("C4H8O", "", 72.11, false)]
    [InlineData("sample", "Formula: (CH3)2CO\n", 58.08, false)]
    [InlineData("sample", "Formula: O N2\n", 44.01, true)]
    [InlineData("sample", "Molar mass: 99.5 g/mol\n", 99.5, false)]
    [InlineData("water_repellent", "", null, false)]
    [InlineData("methanol-d4", "", null, false)]
    public void The_name_or_the_header_tells_the_gas(string stem, string header, double? molarMass, bool ofAir)
    {
        var gas = Read(header + Table, $"{stem}.csv");

        Assert.Equal(molarMass ?? 0, gas.MolarMassGramsPerMole ?? 0, 0.01);
        Assert.Equal(ofAir, gas.IsAirsOwn);
    }

    [Fact]
    public void Every_gas_of_the_catalogue_has_a_formula() => Assert.All(
        EmbeddedData.Read("data/gases.csv").Trim().Split('\n').Skip(1), row =>
            Assert.NotNull(GasCatalog.FormulaOf(row.Split(',')[0])));

    private static string Refusal(Func<object> action) => Assert.Throws<BadInputException>(action).Message;

    private void Write(params (string Name, string Text)[] files) =>
        Array.ForEach(files, file => File.WriteAllText(scratch[file.Name], file.Text));
}
