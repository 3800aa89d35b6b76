using System.Text.RegularExpressions;
using FtirCube.Text;

namespace FtirCube.Substances.Formats;

/// <summary>The base of an absorption's logarithm. Mistaking it makes every column 2.3 times too large or too small.</summary>
internal static partial class LogBase
{
    public static bool SaysE(string text) => BaseE().IsMatch(text);

    public static bool SaysTen(string text) => BaseTen().IsMatch(text);

    /// <summary>The unit that a header implies, in the base that a label or a remark states.</summary>
    public static ValueUnit Apply(ValueUnit unit, string valueText, Labels labels, ReferenceFile file)
    {
        if (unit is ValueUnit.Transmittance or ValueUnit.OtherAbsorption or ValueUnit.Unstated)
        {
            return unit;
        }
        string[] stated =
        [
            valueText, .. labels.On(Topic.LogBase).Select(label => $"base {label.Text}"),
            .. labels.On(Topic.Remark).Select(remark => remark.ToString()),
        ];
        var (e, ten) = (Array.Find(stated, SaysE), Array.Find(stated, SaysTen));
        if ((e is not null && ten is not null) || (ten is not null && unit == ValueUnit.CrossSection))
        {
            file.Doubt($"the base of its logarithm is in doubt. Despite {TextFile.Quote(unit.IsBaseTen() ? e : ten)}, "
                + $"it was read as {unit.Describe()}.");
            return unit;
        }
        var rebased = unit switch
        {
            ValueUnit.Absorbance when e is not null => ValueUnit.OpticalDepth,
            ValueUnit.AbsorbancePerPpmM when e is not null => ValueUnit.AbsorptionPerPpmM,
            ValueUnit.OpticalDepth when ten is not null => ValueUnit.Absorbance,
            ValueUnit.AbsorptionPerPpmM when ten is not null => ValueUnit.AbsorbancePerPpmM,
            _ => unit,
        };
        if (rebased != unit && !labels.On(Topic.LogBase).Any())
        {
            file.Warn(WarningCode.ReferenceUnitAssumed, $"because of {TextFile.Quote(e ?? ten)}, it was read as {rebased.Describe()}.");
        }
        return rebased;
    }

    [GeneratedRegex(
        @"(?<!\p{L})((base|log)[\s_:=(-]*(e|2[.,]7\d*|natural|ln)|n[ae]pi?er(ian)?|e[\s_-]based?|natural[\s_-]*(log\w*|absorbance)"
            + @"|ln(?![\s-]*(2|MCT)))(?!\p{L})|\(natural\)|(?-i:BaseE(?!\p{Ll}))", RegexOptions.IgnoreCase)]
    private static partial Regex BaseE();

    [GeneratedRegex(
        @"(?<!\p{L})((base|log)[\s_:=(-]*(10|ten|₁₀|common|decimal)(?![0-9])|decadic|common[\s_-]*log\w*|lg(?=\s*\())(?!\p{L})"
            + "|(?-i:Base10(?![0-9]))", RegexOptions.IgnoreCase)]
    private static partial Regex BaseTen();
}
