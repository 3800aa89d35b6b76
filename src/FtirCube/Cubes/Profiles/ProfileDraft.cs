using FtirCube.Cubes.Channels;
using FtirCube.Cubes.Containers;
using FtirCube.Cubes.Metadata;
using FtirCube.Hdf5;
using FtirCube.Storage;
using FtirCube.Text;

namespace FtirCube.Cubes.Profiles;

/// <summary>
/// A profile to start from, for a file that cannot be opened as a cube. Its comments list what the file holds. A value that is
/// only guessed from its name stays commented out, since its unit is unknown.
/// </summary>
/// <param name="Candidates">The datasets that could hold the samples, largest first.</param>
/// <param name="Text">The profile.</param>
internal sealed record ProfileDraft(IReadOnlyList<DatasetSummary> Candidates, string Text)
{
    private static readonly Suggestion[] ForInterferograms =
    [
        new(Keys.OpdStep, "2.5312e-4", ["opd", "step"]),
        new(Keys.LaserWavelength, "632.8", ["laser", "hene"], (Keys.LaserWavenumber, 4000)),
        new(Keys.FringesPerSample, "4", ["fringe", "sampling", "spacing"]),
        new(Keys.ZpdIndex, "1024", ["zpd", "burst"]),
        new(Keys.Sweep, "\"forward\"", ["sweep", "direction"]),
        new(Keys.View, "\"scene\"", ["view", "target", "mode"]),
        new(Keys.BlackbodyCelsius, "60", ["blackbody_t", "blackbodyt", "bb", "source"], (Keys.BlackbodyKelvin, 200)),
        new(Keys.Band, "[700, 1400]", ["band_", "range"]),
    ];

    private static readonly Suggestion[] ForSpectra =
    [
        new(Keys.Units, $"\"{Planck.RadianceUnits}\"", []),
        new(Keys.AxisUnits, "\"cm-1\"", []),
        new(Keys.Resolution, "4", ["resolution"]),
    ];

    private static readonly Suggestion[] ForScenes =
    [
        new(Keys.AmbientCelsius, "20", ["ambient", "air"], (Keys.AmbientKelvin, 150)),
        new(Keys.Time, "2026-06-01T12:00:00Z", ["time", "date"]),
        new(Keys.FocalLength, "86", ["focal"]),
        new(Keys.PixelPitch, "0.03", ["pitch"]),
    ];

    public static ProfileDraft For(string path)
    {
        path = CubePath.Parse(path).File;
        using var file = Hdf5Tree.TryOpen(path);
        var listing = file is null ? null : new FileListing(file);
        var header = file is null ? EnviHeader.Find(path) : null;
        var values = listing?.Values ?? [.. header?.Fields.Select(field => (field.Key, StoredValue.Of(field.Value))) ?? []];
        var (axisName, axis) = values.Find(value => listing?.Candidates is [var largest, ..] && IsSpectralAxis(value, largest));
        string[] lines =
        [
            Comment($"A draft profile for {Path.GetFileName(path)}. Complete it, and pass it with {OptionName.Instrument}."),
            ProfileLines.Line("format_version", InstrumentProfile.FormatVersion),
            .. listing is not null ? DatasetLines(listing, axis is null) : header is null ? RawLines(new FileInfo(path).Length) : [],
            "",
            axis is null
                ? Comment($"Give {Keys.OpdStep}, or else the laser's line and {Keys.FringesPerSample}. The rest is optional.")
                : $"{Keys.Wavenumber} = {{ from = {ProfileLines.Quote(axisName)} }}  # or a wavelength, if its units say so",
            Comment("Check each unit: a temperature's key ends in _k or _c, and scale = ... converts any other."),
            .. (axis is null ? ForInterferograms : ForSpectra).Concat(ForScenes).Select(suggestion => Comment(suggestion.Line(values))),
            .. values.Count == 0 ? (string[])[] : ["", Comment("What from = \"...\" can name in this file:")],
            .. values.Select(value => Comment($"  {value.Name}: {value.Value} {value.Value.Units}".TrimEnd())),
        ];
        return new(listing?.Candidates ?? [], string.Join(Environment.NewLine, lines));
    }

    private static bool IsSpectralAxis((string Name, StoredValue Value) list, DatasetSummary samples) =>
        list.Name != samples.Path && list.Value.Numbers is { Length: >= CubeLimits.FewestSamples } numbers
        && samples.Shape.Contains(numbers.Length)
        && (AxisOrder.NamesChannels(list.Name.Split('/', '@')[^1]) || SpectralAxis.UnitOf(list.Value.Units) is { IsWavelength: false });

    private static string[] DatasetLines(FileListing listing, bool guessesAxes) => listing.Candidates is not [var largest, ..]
        ? ["", Comment("No dataset in this file could hold interferograms or spectra.")]
        :
        [
            "",
            Comment("Candidate datasets:"),
            .. listing.Candidates.Select(dataset => Comment($"  {dataset.Path}: {Shapes.Show(dataset.Shape)} {dataset.Type}")),
            ProfileLines.Line(Keys.Dataset, largest.Path),
            guessesAxes && listing.Axes is { } axes
                ? $"{ProfileLines.Line(Keys.Axes, axes.ToString())}  # a guess: check it"
                : Comment($"{Keys.Axes} = \"...\"  # one of scan, sample (or wavenumber), y and x for each dimension"),
        ];

    private static string[] RawLines(long fileBytes) =>
    [
        "",
        Comment($"If its {fileBytes} bytes are bare samples, describe them:"),
        Comment($"{Keys.SampleType} = \"uint16\""),
        Comment($"{Keys.ByteOrder} = \"little\""),
        Comment($"{Keys.HeaderBytes} = 0"),
        Comment($"{Keys.Interleave} = \"bsq\"  # frame after frame; or bil, bip"),
        Comment($"{Keys.Height} = 256"),
        Comment($"{Keys.Width} = 320"),
        Comment($"{Keys.Scans} = 1"),
    ];

    private static string Comment(string text) => $"# {TextFile.Printable(text)}";

    /// <param name="Hints">Parts of the names that instruments give the value.</param>
    /// <param name="Larger">The key of the same quantity in another unit, and the value from which that is the likelier one.</param>
    private sealed record Suggestion(string Key, string Example, string[] Hints, (string Key, double From)? Larger = null)
    {
        public string Line(List<(string Name, StoredValue Value)> values)
        {
            bool IsHinted(string name) => Hints.Any(hint => name.Split('/', '@')[^1].Contains(hint, StringComparison.OrdinalIgnoreCase));

            // Only temperatures and times may be logs.
            bool Fits(StoredValue value) => (value.Numbers?.Length ?? 1) <= (Key == Keys.Band ? 2 : 1)
                || Key is Keys.Time or Keys.AmbientCelsius or Keys.BlackbodyCelsius;
            if (values.Find(value => IsHinted(value.Name) && Fits(value.Value)) is not ({ } found, var stored))
            {
                return $"{Key} = {Example}";
            }
            double typical = stored.Texts is [var text] && NumberText.TryParse(text, out double number)
                ? number
                : Statistics.Median(stored.Numbers ?? []);
            return $"{(typical >= Larger?.From ? Larger.Value.Key : Key)} = {{ from = {ProfileLines.Quote(found)} }}  # here: {stored}";
        }
    }
}
