using FtirCube.Text;

namespace FtirCube.Substances.Formats;

/// <summary>A file of reference spectra while it is read. Its content tells its format, whatever its extension.</summary>
internal sealed class ReferenceFile
{
    /// <summary>In all of a file's spectra together.</summary>
    public const int MostPoints = 1 << 23;

    public const int MostSpectra = 1000;

    private readonly List<Warning> warnings = [];
    private long points;
    private int spectra;

    private ReferenceFile(string path, ReadOnlySpan<byte> bytes)
    {
        Path = path;
        ContentId = Checksum.Of(bytes);
    }

    public string Path { get; }

    public string Stem => System.IO.Path.GetFileNameWithoutExtension(Path);

    /// <summary>PNNL's files state no unit. Their names end in the temperature, as in NH3_25T.TXT.</summary>
    public bool HasPnnlName => Stem.ToUpperInvariant().Split('_') is [_, .., "5T" or "25T" or "50T"];

    /// <summary>Whether its unit was assumed to be PNNL's.</summary>
    public bool IsFromPnnl { get; private set; }

    public string ContentId { get; }

    /// <summary>Shared by all of the file's substances.</summary>
    public IReadOnlyList<Warning> Warnings => warnings;

    /// <summary>Whether a <see cref="Doubt"/> hangs over the spectrum that is being converted.</summary>
    public bool IsInDoubt { get; private set; }

    /// <summary>Null if the file is in none of the formats. A damaged file in one of them throws.</summary>
    public static List<Substance>? TryRead(string path) => TextFile.Borrow(path, bytes => TryParse(bytes, path));

    /// <inheritdoc cref="TryRead"/>
    public static List<Substance>? TryParse(ReadOnlyMemory<byte> bytes, string path)
    {
        var file = new ReferenceFile(path, bytes.Span);
        return TextFile.BorrowText(bytes.Span, decoded => decoded switch
        {
            null => SpcReader.Recognizes(bytes.Span) ? file.Convert(SpcReader.Read(bytes.ToArray(), file)) : null,
            { } text when JcampReader.Recognizes(text.Span) && JcampReader.HasOwnTable(text.Span) =>
                file.Convert(JcampReader.Read(text, file)),
            { } text when HitranLineReader.Recognizes(text.Span) => HitranLineReader.Read(text.Span, file),
            { } text when CrossSectionReader.Recognizes(text.Span) => CrossSectionReader.Read(text.Span, file),
            { } text => TableReader.TryRead(text.Span, file) is { } table ? file.Convert([table])
                : JcampReader.Recognizes(text.Span) ? throw file.Fault("truncated: it ends before its data.") : null,
        });
    }

    public static BadInputException NotASpectrum(string path)
    {
        string cause = TextFile.TryDecode(TextFile.ReadBytes(path)) switch
        {
            "" => "the file is empty.",
            null => "not a reference spectrum: it holds binary data, and is not SPC.",
            _ => "not a reference spectrum: it has no row of plain numbers, and no known header.",
        };
        return new(path, cause, "Give JCAMP-DX, Galactic SPC, HITRAN lines or cross-sections, or two columns of text.");
    }

    public BadInputException Fault(string cause, string remedy = "Download or export it again.") => new(Path, cause, remedy);

    public BadInputException NotInfrared(string evidence) =>
        Fault($"not an infrared absorption spectrum: {evidence}.",
            "Give the gas's infrared absorbance, transmittance or cross-section.");

    public BadInputException OverLimit() =>
        Fault($"it passes the limit of {MostPoints} points or {MostSpectra} spectra.", "Keep only the band and spectra needed.");

    public void Warn(WarningCode code, string message)
    {
        var warning = new Warning(code, message).About(Path);
        if (!warnings.Contains(warning))
        {
            warnings.Add(warning);
        }
    }

    /// <summary>Warns of something that may put the spectrum's size in error.</summary>
    public void Doubt(string message)
    {
        IsInDoubt = true;
        Warn(WarningCode.ReferenceSizeDoubtful, message);
    }

    public ValueUnit AssumePnnlUnit()
    {
        IsFromPnnl = true;
        Warn(WarningCode.ReferenceUnitAssumed, "read as PNNL's library defines it: absorbance, base 10, of 1 ppm*m at 296 K.");
        return ValueUnit.AbsorbancePerPpmM;
    }

    /// <summary>Tells the user how the molecules of a mixed file are named, and returns them.</summary>
    public List<Substance> ListMolecules(List<Substance> substances)
    {
        if (substances.Count > 1)
        {
            string names = TextFile.Printable(string.Join(", ", substances.Select(gas => gas.Name)));
            Warn(WarningCode.ReferenceSplit, $"holds {substances.Count} molecules, named {names}.");
        }
        return substances;
    }

    /// <summary>Counts a spectrum against the limits, before memory is taken for it.</summary>
    public int Admit(double count)
    {
        if (count > MostPoints - points || ++spectra > MostSpectra)
        {
            throw OverLimit();
        }
        if (!(count >= 2 && double.IsInteger(count)))
        {
            throw Fault(FormattableString.Invariant($"a spectrum cannot have {count} points; the file is damaged or truncated."));
        }
        points += (int)count;
        return (int)count;
    }

    /// <summary>The first spectrum takes the file's stem for its name; any others are numbered from 2.</summary>
    private List<Substance> Convert(List<StoredSpectrum> stored)
    {
        if (stored.Count > 1)
        {
            Warn(WarningCode.ReferenceSplit,
                $"holds {stored.Count} spectra, named \"{Stem}\", \"{Stem}-2\" and so on. Choose among them with {OptionName.Substances}.");
        }
        List<Substance> substances = [];
        foreach (var spectrum in stored)
        {
            IsInDoubt = false;
            substances.Add(spectrum.ToSubstance(substances.Count == 0 ? Stem : $"{Stem}-{substances.Count + 1}", this));
        }
        return substances;
    }
}
