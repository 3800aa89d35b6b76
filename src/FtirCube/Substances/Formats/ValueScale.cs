using System.Text.RegularExpressions;
using FtirCube.Text;
using static System.FormattableString;

namespace FtirCube.Substances.Formats;

/// <summary>Finds the factor in "absorbance x 1000", "1e-20 cm2/molecule", "mAU" or a label "Scale factor".</summary>
internal static partial class ValueScale
{
    /// <summary>The text without its factor, for <see cref="Units.OfValues"/>.</summary>
    public static string Without(string text) => Factor().Replace(Milli().Replace(PlainPowers(text), "absorbance"), " ");

    /// <summary>
    /// What to multiply stored values by. "x 1000" and "x 10^-3" are both written for the same thing, but absorption is a small number
    /// that is only ever scaled up for storing. So the factor is taken to make it smaller, and the user is told.
    /// </summary>
    public static double Of(string valueText, Labels labels, bool isTransmittance, double storedPeak, ReferenceFile file)
    {
        var remarks = labels.On(Topic.Remark).Select(remark => remark.ToString()).Where(text => Scaling().IsMatch(text));
        (string Text, double? Factor)[] statements =
        [
            (valueText, Milli().IsMatch(valueText) ? 1e-3 : FactorIn(valueText)),
            .. labels.On(Topic.Scale).Select(label => (label.ToString(), Labels.Number(label.Text) ?? FactorIn(label.Text))),
            .. remarks.Select(text => (text, FactorIn(text))),
        ];
        var factors = statements.Where(statement => statement.Factor is > 0 and not 1 && !(isTransmittance && statement.Factor == 100))
            .Select(statement => (statement.Text, Factor: Math.Min(statement.Factor!.Value, 1 / statement.Factor.Value))).ToList();
        if (factors is not [var (text, factor), ..])
        {
            return 1;
        }
        string message = Invariant($"because of {TextFile.Quote(text)}, its values were multiplied by {factor:g4}. Check its peak.");
        static bool IsNear(double one, double other) => Math.Abs(one - other) < 1e-9;
        bool isPowerOfTen = IsNear(Math.Log10(factor), Math.Round(Math.Log10(factor))), looksScaledUp = storedPeak > 0.01;
        if (isPowerOfTen && looksScaledUp && factors.TrueForAll(other => IsNear(other.Factor / factor, 1)))
        {
            file.Warn(WarningCode.ReferenceUnitAssumed, message);
        }
        else
        {
            file.Doubt(message);
        }
        return factor;
    }

    private static double? FactorIn(string text) => Factor().Match(PlainPowers(text)) is { Success: true, Groups: var parts }
        ? (Labels.Number(parts["number"].ValueSpan) ?? 1) * Math.Pow(10, Labels.Number(parts["power"].ValueSpan) ?? 0)
        : null;

    /// <summary>Writes 10⁻³ as 10^-3.</summary>
    private static string PlainPowers(string text) => Superscript().Replace(text.Replace('−', '-'), raised =>
        "^" + string.Concat(raised.Value.Select(sign => "0123456789-"["⁰¹²³⁴⁵⁶⁷⁸⁹⁻".IndexOf(sign)])));

    [GeneratedRegex(@"(multipl(y|ied)|divided?|scaled)\b|(absorbances?|values)\s*[x×*/]\s*[0-9]", RegexOptions.IgnoreCase)]
    private static partial Regex Scaling();

    [GeneratedRegex("(?<=10)[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+")]
    private static partial Regex Superscript();

    [GeneratedRegex(@"(?<!\p{L})(mAU|mOD|mAbs|mA|(?i:milli[- ]?(absorbance|abs|AU|OD)|MAU|MABS))(?!\p{L})")]
    private static partial Regex Milli();

    /// <summary>A power of ten, or a number beside a sign of multiplication. A number of ppm describes a sample.</summary>
    [GeneratedRegex("""
        (?>(?<sign>((?<!\p{L})(x|times|by|of(?<=units\ of))|[×*/÷·])[\s_]*)?
            (?<![0-9.]|(base|log)[\s_-]*)
            (
                10(\^|\*\*|(?=-))[({]?(?<power>[-+]?[0-9]{1,2})[)}]?
                | (?<number>[0-9]+(\.[0-9]+)?e[-+]?[0-9]{1,2})
                | (?(sign)(?<number>[0-9]+(\.[0-9]+)?)|(?<![\p{L}^-])(?<number>10{2,}(?![0-9])|[0-9]+(?=\s*[x×*·]))\s*[x×*·]?)
            ))
        (?!/?[0-9]|[\s_]*(pp[mb](?!v?(\^|-1|⁻))|%|(m|cm|mm|K|C|torr|mbar|scans)(?![\p{L}2²^])))
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Factor();
}
