using FtirCube.Text;
using static System.FormattableString;

namespace FtirCube.Substances.Formats;

/// <summary>Reads the infrared spectra of a JCAMP-DX file: records that begin "##LABEL=", in blocks from TITLE to END.</summary>
internal static class JcampReader
{
    public static bool Recognizes(ReadOnlySpan<char> text)
    {
        var start = text[..Math.Min(text.Length, 8192)];
        return start.Contains("##JCAMP", StringComparison.OrdinalIgnoreCase)
            || start.Contains("##TITLE", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>False for Shimadzu's exports, which put a plain table under JCAMP-DX's labels.</summary>
    public static bool HasOwnTable(ReadOnlySpan<char> text)
    {
        for (var lines = new LineReader(text); lines.Next();)
        {
            if (lines.Line.TrimStart() is ['#', '#', .. var record]
                && KeyOf(record) is "xydata" or "xypoints" or "peaktable" or "peakassignments" or "ntuples" or "radata")
            {
                return true;
            }
        }
        return false;
    }

    public static List<StoredSpectrum> Read(ReadOnlyMemory<char> text, ReferenceFile file)
    {
        List<StoredSpectrum> spectra = [];
        var blocks = Split(text, file);
        foreach (var block in blocks)
        {
            if (block.Table is not null && ForeignKind(block.Labels) is null)
            {
                spectra.Add(ReadBlock(block, file));
            }
        }
        var foreign = blocks.Find(block => ForeignKind(block.Labels) is not null);
        if (spectra.Count == 0)
        {
            throw foreign is not null ? file.NotInfrared(ForeignKind(foreign.Labels)!)
                : blocks.Exists(block => !block.Ended) ? file.Fault("truncated: it ends before its data.")
                : file.Fault("it has no XYDATA or XYPOINTS table.", "Export the whole spectrum, not a peak table or NTUPLES.");
        }
        if (foreign is not null)
        {
            file.Warn(WarningCode.ReferencePartsPassedOver,
                $"passed over the blocks that are not infrared spectra ({ForeignKind(foreign.Labels)}).");
        }
        if (blocks.Count > 1 && !blocks[^1].Ended && blocks[^1].Table is null)
        {
            throw file.Fault("truncated: its last block ends before its data.");
        }
        return spectra;
    }

    public static ReadOnlySpan<char> WithoutComment(ReadOnlySpan<char> line) =>
        line.IndexOf("$$") is >= 0 and var comment ? line[..comment] : line;

    private static string KeyOf(ReadOnlySpan<char> record) => Words.Key(record.IndexOf('=') is >= 0 and var end ? record[..end] : record);

    private static List<Block> Split(ReadOnlyMemory<char> text, ReferenceFile file)
    {
        List<Block> blocks = [new()];
        for (var lines = new LineReader(text.Span); lines.Next();)
        {
            if (WithoutComment(lines.Line).Trim() is not ['#', '#', .. var record])
            {
                blocks[^1].AddComment(lines.Line);
                continue;
            }
            string key = KeyOf(record);
            if (key == "title" && record[0] != '$' && blocks[^1].IsBegun)
            {
                blocks.Add(blocks.Count <= 2 * ReferenceFile.MostSpectra ? new() : throw file.OverLimit());
            }
            var block = blocks[^1];
            int equals = record.IndexOf('=');
            var value = equals < 0 ? default : record[(equals + 1)..].Trim();
            var below = text[^lines.Rest.Length..];
            below = below.Span.IndexOf("##") is >= 0 and var next ? below[..next] : below;
            block.Ended |= key == "end";
            block.AddComment(lines.Line);
            if (key is "xydata" or "xypoints" && block.Table is null)
            {
                block.Table = new(below, lines.Number + 1, InPairs: !value.Contains("++", StringComparison.Ordinal));
            }
            // A maker's private label, which starts with $, never overrides a standard one.
            else if (!(record is ['$', ..] && block.Labels[key].Length > 0))
            {
                string name = equals < 0 ? key : record[..equals].ToString();
                block.Labels.Add(name, value.ToString() + (RunsOn(key) ? Continuation(below.Span) : ""));
            }
        }
        return blocks;
    }

    /// <summary>The labels whose sentences describe the sample, and often pass the 80 characters of a line.</summary>
    private static bool RunsOn(string key) => key is "state" or "sampledescription" or "samplingprocedure" or "comments" or "";

    private static string Continuation(ReadOnlySpan<char> below)
    {
        const int longest = 400;
        string joined = "";
        for (var lines = new LineReader(below[..Math.Min(below.Length, longest)]); lines.Next();)
        {
            joined += $" {WithoutComment(lines.Line).Trim()}";
        }
        return joined.TrimEnd();
    }

    private static string? ForeignKind(Labels labels)
    {
        string type = labels["datatype"], axis = labels["xunits"], values = labels["yunits"];
        if (type.Length > 0 && !Words.Has(type, "link")
            && (!(Words.HasPart(type, "infrared") || Words.Has(type, "ir", "ftir")) || Words.HasPart(type, "interferogram")))
        {
            return $"its data type is {TextFile.Quote(type)}";
        }
        return axis.Length > 0 && Units.OfAxis(axis) is AxisUnit.Foreign or AxisUnit.Unstated
            ? $"its axis is in {TextFile.Quote(axis)}"
            : Units.OfValues(values) == ValueUnit.Foreign ? $"its values are {TextFile.Quote(values)}" : null;
    }

    private static StoredSpectrum ReadBlock(Block block, ReferenceFile file)
    {
        var labels = block.Labels;
        double? Optional(string key) => labels.Number(key, file);
        double Required(string key) =>
            Optional(key) ?? throw file.Fault($"{key.ToUpperInvariant()} is missing.", "Add it to the header.");

        int? declared = Optional("npoints") is { } points ? file.Admit(points) : null;
        // Programs that write decimal commas in the header, against the standard, do so in the table too.
        bool decimalCommas =
            $"{labels["firstx"]}{labels["lastx"]}{labels["xfactor"]}{labels["yfactor"]}{labels["firsty"]}".Contains(',');
        var table = new JcampTable(block.Table!, declared, decimalCommas, file);
        var (x, y) = (table.Abscissas(Optional("xfactor") ?? 1), table.Ordinates(Optional("yfactor") ?? 1));
        CheckCount(y.Length, declared, block.Ended, file);
        if (!block.Table!.InPairs)
        {
            // DELTAX is often rounded or plainly wrong, so the axis comes from its ends.
            double first = Required("firstx"), step = (Required("lastx") - first) / (y.Length - 1);
            double slack = (table.LastLineLength + 2) * Math.Abs(step) + 1;
            if (Math.Abs(x[0] - first) > slack || Math.Abs(x[^1] - Required("lastx")) > slack)
            {
                file.Warn(WarningCode.ReferenceInconsistent,
                    Invariant($"its lines run from {x[0]:g6} to {x[^1]:g6}, but FIRSTX and LASTX were used. Check them."));
            }
            x = Curve.Axis(first, step, y.Length);
        }
        (x, y) = table.HasGaps ? WithoutGaps(x, y, file) : (x, y);
        return new("JCAMP-DX", x, Units.OfAxis(labels["xunits"]), y, Units.OfValues(labels["yunits"]), labels)
        {
            ValueText = labels["yunits"],
        };
    }

    private static void CheckCount(int found, int? declared, bool ended, ReferenceFile file)
    {
        if (found < 2 || found < declared - 1 || (!ended && found != declared))
        {
            throw file.Fault(
                $"truncated or damaged: it holds {found} points{(declared is null ? "" : $", but NPOINTS is {declared}")}.");
        }
        if (declared is null)
        {
            file.Admit(found);
        }
        else if (found != declared)
        {
            file.Warn(WarningCode.ReferenceInconsistent, $"NPOINTS is {declared}, but it holds {found} points, which were all used.");
        }
    }

    private static (double[] X, double[] Y) WithoutGaps(double[] x, double[] y, ReferenceFile file)
    {
        int[] kept = [.. Enumerable.Range(0, y.Length).Where(i => !double.IsNaN(y[i] + x[i]))];
        file.Warn(WarningCode.ReferencePartsPassedOver, $"{y.Length - kept.Length} points marked \"?\" were left out.");
        return kept.Length >= 2 ? ([.. kept.Select(i => x[i])], [.. kept.Select(i => y[i])])
            : throw file.Fault("it holds no valid points.");
    }

    private sealed class Block
    {
        public Labels Labels { get; } = new();

        public JcampTable.Source? Table { get; set; }

        public bool Ended { get; set; }

        public bool IsBegun => Ended || Table is not null || Labels["title"].Length > 0;

        public void AddComment(ReadOnlySpan<char> line)
        {
            if (Table is null && line.IndexOf("$$") is >= 0 and var start)
            {
                Labels.AddLine(line[(start + 2)..].ToString());
            }
        }
    }
}
