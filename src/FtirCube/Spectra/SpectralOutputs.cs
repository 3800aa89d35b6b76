using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using FtirCube.Corrections;
using FtirCube.Hdf5;
using FtirCube.Kernels;

namespace FtirCube.Spectra;

/// <summary>The parts that files of spectra, calibrations and results have in common.</summary>
internal static class SpectralOutputs
{
    /// <summary>Spectra go out in runs of about a megabyte, which stay in the cache.</summary>
    private const int RunValues = 1 << 18;

    /// <summary>The bits are named as the CF conventions do it.</summary>
    public static void WriteQuality(this Hdf5Output output, PixelQuality[] flags)
    {
        var quality = output.Write<ushort>("quality", MemoryMarshal.Cast<PixelQuality, ushort>(flags), "1", "y", "x");
        quality.Attributes.Set("flag_masks", Array.ConvertAll(Enum.GetValues<PixelQuality>()[1..], bit => (int)bit));
        var names = Enum.GetNames<PixelQuality>()[1..].Select(JsonNamingPolicy.SnakeCaseLower.ConvertName);
        quality.Attributes.Set("flag_meanings", string.Join(' ', names));
    }

    public static PixelQuality[] ReadQuality(this Hdf5Input input, int height, int width) =>
        [.. MemoryMarshal.Cast<ushort, PixelQuality>(input.Read<ushort>("quality", height, width))];

    /// <summary>The corrections that ran, and the warnings, as root attributes.</summary>
    public static void WriteRecords(this Hdf5Output output, IReadOnlyList<CorrectionRecord> corrections, IReadOnlyList<Warning> warnings)
    {
        if (warnings.Count > 0)
        {
            output.Attributes.Set("warnings", string.Join('\n', warnings.Select(warning => warning.Text.Replace('\n', ' '))));
            output.Attributes.Set("warning_codes", warnings.Select(warning => warning.Code).ToArray());
        }
        if (corrections.Where(correction => correction.Ran).ToArray() is [_, ..] ran)
        {
            output.Attributes.Set("corrections", Array.ConvertAll(ran, correction => correction.Name));
            output.Attributes.Set("corrected_pixels", Array.ConvertAll(ran, correction => correction.Pixels));
            output.Attributes.Set("corrected_scans", Array.ConvertAll(ran, correction => correction.Scans));
        }
    }

    public static Warning[] ReadWarnings(this Hdf5Input input)
    {
        string[] texts = input.Attributes.OptionalText("warnings")?.Split('\n') ?? [];
        return input.Attributes.Has("warning_codes") && input.Attributes.Texts("warning_codes") is var codes && codes.Length == texts.Length
            ? [.. codes.Zip(texts, (code, text) => new Warning(code, text))]
            : Array.ConvertAll(texts, text => new Warning(WarningCode.Uncoded, text));
    }

    public static CorrectionRecord[] ReadCorrections(this Hdf5Input input)
    {
        var attributes = input.Attributes;
        return [.. attributes.Texts("corrections").Zip(attributes.Numbers("corrected_pixels"), attributes.Numbers("corrected_scans"))
            .Select(record => new CorrectionRecord(record.First, true, (int)record.Second, (int)record.Third))];
    }

    /// <summary>A variable over (y, x, wavenumber).</summary>
    public static OutputVariable ReserveSpectra(this Hdf5Output output, string units, string name) =>
        output.Reserve<float>(name, units, "y", "x", "wavenumber");

    public static void WriteSpectra(this OutputVariable variable, PixelField field, int firstPixel = 0)
    {
        field.PrepareHost(Access.Read);
        Cores.Runs(field.Pixels, Math.Max(1, RunValues / field.Rows), (first, end) =>
        {
            int values = (end - first) * field.Rows;
            float[] spectra = ArrayPool<float>.Shared.Rent(values);
            field.CopyPixels([.. Enumerable.Range(first, end - first)], spectra);
            variable.Write<float>((long)(firstPixel + first) * field.Rows, spectra.AsSpan(0, values));
            ArrayPool<float>.Shared.Return(spectra);
        });
    }
}
