using System.Globalization;
using System.Text.Json.Nodes;

namespace FtirCube.Substances;

/// <summary>What a user checks about a reference: what its source holds, and what became of it.</summary>
internal sealed class SubstanceDescription
{
    public SubstanceDescription(Substance substance)
    {
        Substance = substance;
        Spectrum = substance.Spectrum();
        var (wavenumber, peak) = Spectrum.Peak;
        PeakPerCm = Math.Round(wavenumber, 6);

        // A library keeps single precision, so further digits would be noise.
        PeakPerPpmM = substance.Amount == Substances.Amount.Unknown ? null
            : double.Parse(peak.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    public Substance Substance { get; }

    public ReferenceFacts Facts => Substance.Facts!;

    public Curve Spectrum { get; }

    public double PeakPerCm { get; }

    /// <summary>Base e. Null where the source gives no amount.</summary>
    public double? PeakPerPpmM { get; }

    public string Amount => Substance.Amount.ToString().ToLowerInvariant();

    public JsonObject ToJson() => new JsonObject
    {
        ["name"] = Substance.Name,
        ["source"] = Substance.Source,
        ["format"] = Facts.Format,
        ["title"] = Facts.Title,
        ["formula"] = Substance.Formula?.ToString(),
        ["molar_mass_g_per_mol"] = Substance.MolarMassGramsPerMole is { } mass ? Math.Round(mass, 3) : null,
        ["amount"] = Amount,
        ["points"] = Facts.Points,
        ["range_per_cm"] = new JsonArray(Facts.RangePerCm.Low, Facts.RangePerCm.High),
        ["stored_unit"] = Facts.StoredUnit,
        ["stored_range"] = new JsonArray(Facts.StoredRange.Low, Facts.StoredRange.High),
        ["peak_per_cm"] = PeakPerCm,
        ["peak_per_ppm_m"] = PeakPerPpmM,
    }.WithWarnings(Substance.Warnings);
}
