using System.Numerics;
using FtirCube.Kernels;

namespace FtirCube.Spectra;

/// <summary>Brings a few pixels' complex spectra to the host, for the decisions that hold for a whole cube.</summary>
internal static class SampleSpectra
{
    /// <summary>Finishes and runs a scan's program.</summary>
    public static Complex[][] Fetch(this CubeTransformer transformer, ScanProgram scan, Scratch spectrum, int[] pixels)
    {
        using var field = transformer.CreateField(spectrum.Rows);
        scan.Program.Add(StoreField.All(spectrum, scan.Program.Writes(field)));
        transformer.Run(scan);
        return Array.ConvertAll(pixels, field.ComplexRows);
    }

    public static Complex[] ComplexRows(this PixelField field, int pixel)
    {
        var parts = new float[field.Rows];
        field.CopyPixels([pixel], parts);
        var values = new Complex[parts.Length / 2];
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = new(parts[2 * index], parts[2 * index + 1]);
        }
        return values;
    }

    public static double Power(this Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;
}
