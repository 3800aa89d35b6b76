using System.Runtime.CompilerServices;
using FtirCube.Text;

namespace FtirCube.Substances.Formats;

/// <summary>
/// Decodes a JCAMP-DX table. Besides plain numbers (AFFN, PAC), a letter may stand for the sign and first digit of a value (SQZ),
/// of a difference from the last value (DIF), or of a count of repeats (DUP).
/// </summary>
internal sealed class JcampTable
{
    private readonly List<double> abscissas = [], ordinates = [];
    private readonly ReferenceFile file;
    private readonly int? declared;
    private int line;

    /// <summary>Set if the last value was given as a difference. The next line then repeats that value as a check.</summary>
    private double? difference;

    public JcampTable(Source source, int? declared, bool decimalCommas, ReferenceFile file)
    {
        (this.file, this.declared) = (file, declared);
        var text = decimalCommas ? source.Text.ToString().Replace(',', '.') : source.Text.Span;
        ordinates.Capacity = Math.Min((declared ?? 0) + 1, text.Length);
        for (var lines = new LineReader(text); lines.Next();)
        {
            line = source.FirstLine + lines.Number - 1;
            if (source.InPairs)
            {
                ReadPairs(JcampReader.WithoutComment(lines.Line));
            }
            else
            {
                ReadRun(JcampReader.WithoutComment(lines.Line), isLast: lines.Rest.IsWhiteSpace());
            }
        }
        if (source.InPairs && abscissas.Count > ordinates.Count)
        {
            throw Damaged("the last point has no value");
        }
    }

    private enum Token
    {
        End,
        Value,
        Difference,
        Repeats,
    }

    public bool HasGaps { get; private set; }

    public int LastLineLength { get; private set; }

    /// <summary>One for each point of a table of pairs; otherwise one for each line.</summary>
    public double[] Abscissas(double factor) => Scaled(abscissas, factor);

    public double[] Ordinates(double factor) => Scaled(ordinates, factor);

    private static double[] Scaled(List<double> stored, double factor)
    {
        double[] values = stored.ToArray();
        for (int i = 0; i < values.Length; i++)
        {
            values[i] *= factor;
        }
        return values;
    }

    private void ReadPairs(ReadOnlySpan<char> text)
    {
        for (int at = 0; Next(text, ref at, letterMayBeExponent: true, out double number) is var token && token != Token.End;)
        {
            if (token != Token.Value)
            {
                throw Damaged($"{TextFile.Quote(text)} is not a list of numbers");
            }
            if (abscissas.Count == ordinates.Count)
            {
                abscissas.Add(number);
            }
            else
            {
                Add(number);
            }
        }
    }

    private void ReadRun(ReadOnlySpan<char> text, bool isLast)
    {
        int at = 0, start = ordinates.Count;
        if (Next(text, ref at, letterMayBeExponent: false, out double abscissa) == Token.End)
        {
            return;
        }
        abscissas.Add(abscissa);
        for (bool first = true; ; first = false)
        {
            var token = Next(text, ref at, letterMayBeExponent: true, out double number);
            if (token == Token.End)
            {
                break;
            }
            if (token == Token.Value && first && difference is not null)
            {
                // Some programs end the table with a zero in place of the check.
                if (Math.Abs(number - ordinates[^1]) > 1e-6 && !(isLast && number == 0))
                {
                    throw Damaged("its check value differs from the end of the line before");
                }
                difference = null;
            }
            else if (token == Token.Value)
            {
                difference = null;
                Add(number);
            }
            else
            {
                Continue(token, number);
            }
        }
        LastLineLength = ordinates.Count - start;
    }

    private void Continue(Token token, double number)
    {
        if (ordinates.Count == 0)
        {
            throw Damaged("the table starts with a difference or a repeat");
        }
        difference = token == Token.Difference ? number : difference;
        for (double left = token == Token.Difference ? 1 : number - 1; left > 0; left--)
        {
            Add(ordinates[^1] + (difference ?? 0));
        }
    }

    private void Add(double value)
    {
        if (ordinates.Count > (declared ?? ReferenceFile.MostPoints))
        {
            throw declared is null ? file.OverLimit() : Damaged($"it holds more points than NPOINTS, {declared}");
        }
        ordinates.Add(value);
    }

    // Nearly all of the time to load a library is spent here, too briefly for tiered compilation to catch up.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Token Next(ReadOnlySpan<char> text, ref int at, bool letterMayBeExponent, out double number)
    {
        while (at < text.Length && text[at] is ' ' or '\t' or ',' or ';' or '\u00A0')
        {
            at++;
        }
        number = 0;
        if (at == text.Length)
        {
            return Token.End;
        }
        int start = at;
        char lead = text[at++];
        var (token, digit, negative) = lead switch
        {
            >= '0' and <= '9' => (Token.Value, lead - '0', false),
            '+' or '-' or '.' or '?' => (Token.Value, 0, lead == '-'),
            >= '@' and <= 'I' => (Token.Value, lead - '@', false),
            >= 'a' and <= 'i' => (Token.Value, lead - 'a' + 1, true),
            '%' => (Token.Difference, 0, false),
            >= 'J' and <= 'R' => (Token.Difference, lead - 'J' + 1, false),
            >= 'j' and <= 'r' => (Token.Difference, lead - 'j' + 1, true),
            >= 'S' and <= 'Z' => (Token.Repeats, lead - 'S' + 1, false),
            's' => (Token.Repeats, 9, false),
            _ => throw Unreadable(text[start..]),
        };
        double digits = digit, divisor = 1;
        for (; at < text.Length && char.IsAsciiDigit(text[at]) && lead != '.'; at++)
        {
            digits = 10 * digits + (text[at] - '0');
        }
        at += at < text.Length && text[at] == '.' && lead != '.' ? 1 : 0;
        for (; at < text.Length && char.IsAsciiDigit(text[at]); at++)
        {
            (digits, divisor) = (10 * digits + (text[at] - '0'), 10 * divisor);
        }
        number = (negative ? -digits : digits) / divisor;
        if (at < text.Length && (text[at] | ' ') is 'e' or 'd' or '.' || at == start + 1)
        {
            number = Finish(text, start, ref at, letterMayBeExponent, number);
        }
        return token;
    }

    /// <summary>Deals with the rare endings: an exponent, a gap, a lone sign or a second decimal point.</summary>
    private double Finish(ReadOnlySpan<char> text, int start, ref int at, bool letterMayBeExponent, double number)
    {
        if (text[start] == '?')
        {
            HasGaps = true;
            return double.NaN;
        }
        if (text[start..at] is "+" or "-" or "." || text[at..] is ['.', ..])
        {
            throw Unreadable(text[start..]);
        }
        // E and D also stand for the digits 5 and 4, as after the abscissa in "400E12".
        bool signed = text[at..] is ['E' or 'e' or 'D' or 'd', '+' or '-', >= '0' and <= '9', ..];
        bool unsigned = letterMayBeExponent && text[at..] is ['E' or 'e', >= '0' and <= '9', ..];
        if (text[start] is > '9' or '%' || !(signed || unsigned))
        {
            return number;
        }
        for (at += 2; at < text.Length && char.IsAsciiDigit(text[at]);)
        {
            at++;
        }
        return NumberText.TryParse(text[start..at], out number) ? number : throw Unreadable(text[start..at]);
    }

    private BadInputException Unreadable(ReadOnlySpan<char> text) => Damaged($"{TextFile.Quote(text)} is not a number");

    private BadInputException Damaged(string cause) => file.Fault($"damaged at line {line}: {cause}.");

    /// <summary>A table's text. It holds pairs (XY..XY), or lines of an abscissa and a run of values (X++(Y..Y)).</summary>
    public sealed record Source(ReadOnlyMemory<char> Text, int FirstLine, bool InPairs);
}
