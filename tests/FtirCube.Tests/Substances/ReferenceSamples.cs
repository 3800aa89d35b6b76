using System.Buffers.Binary;
using System.Text;
using FtirCube.Substances;
using FtirCube.Substances.Formats;
using static System.FormattableString;

namespace FtirCube.Tests.Substances;

/// <summary>Small files in each format, written here from the formats' definitions.</summary>
internal static class ReferenceSamples
{
    public const string Table = "wavenumber_per_cm,absorption_per_ppm_m\n900,0\n901,0.002\n902,0.001\n903,0\n";

    public static List<Substance> ReadAll(byte[] bytes, string path = "gas") => ReferenceFile.TryParse(bytes, path);

    public static Substance Read(string text, string path = "gas") => ReadAll(Encoding.UTF8.GetBytes(text), path).Single();

    public static string Refusal(string text) => Assert.Throws<BadInputException>(() => Read(text)).Message;

    /// <summary>The axis starts at 900 and has a step of 1. Later labels override earlier ones.</summary>
    public static string Jcamp(string table, int points, string labels = "", string form = "XYDATA=(X++(Y..Y))") =>
        $"##TITLE=test\n##JCAMP-DX=4.24\n##DATA TYPE=INFRARED SPECTRUM\n##XUNITS=1/CM\n##YUNITS=ppm-1 m-1 (base e)\n"
        + $"##FIRSTX=900\n##LASTX={899 + points}\n##NPOINTS={points}\n{labels}\n##{form}\n{table}\n##END=\n";

    /// <summary>HITRAN's form: three points from 900 to 902.</summary>
    public static string CrossSections(double kelvin, string values, double first = 900) =>
        Invariant($"{"SF6",20}{first,10:0.0000}{first + 2,10:0.0000}{3,7}{kelvin,7:0.00}{760.0,6:0.0}")
        + $" 2.000E-180.030   sulfur hexafl    air  1\n{values}\n";

    /// <summary>At 950 cm-1: 1e-19 cm/molecule, 0.08 cm-1 wide with exponent 0.7, shifted by -0.01, from 500 cm-1.</summary>
    public static string HitranLine(int molecule) =>
        $"{molecule,2}1  950.000000 1.000E-19 1.998E-01.08000.090  500.00000.70-.010000".PadRight(160) + "\n";

    /// <summary>The new layout, with absorbances 0, 0.25, 0.5 and 0 from 903 down to 900 cm-1.</summary>
    public static byte[] Spc(bool floats = false, bool sixteenBits = false, bool storedAxis = false, int spectra = 1,
        string log = "")
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        byte exponent = (byte)(floats ? 0x80 : 2);
        writer.Write([(byte)((sixteenBits ? 1 : 0) | (spectra > 1 ? 4 : 0) | (storedAxis ? 0x80 : 0)), 0x4B, 0, exponent]);
        writer.Write(4);
        writer.Write(storedAxis ? 0.0 : 903.0);
        writer.Write(900.0);
        writer.Write(spectra);
        writer.Write([1, 2, .. new byte[482]]);
        Array.ForEach(storedAxis ? [903f, 902f, 901f, 900f] : Array.Empty<float>(), writer.Write);
        for (int spectrum = 0; spectrum < spectra; spectrum++)
        {
            writer.Write([0, exponent, .. new byte[30]]);
            foreach (float value in (float[])[0, 0.25f, 0.5f, 0])
            {
                writer.Write(floats ? BitConverter.GetBytes(value)
                    : sixteenBits ? BitConverter.GetBytes((short)(value * (1 << 14)))
                    : BitConverter.GetBytes((int)(value * (1 << 30))));
            }
        }
        int logAt = (int)stream.Length;
        writer.Write(log.Length == 0 ? [] : [.. new byte[8], 64, .. new byte[55], .. Encoding.ASCII.GetBytes(log)]);
        byte[] bytes = stream.ToArray();
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(248), log.Length == 0 ? 0 : logAt);
        return bytes;
    }
}
