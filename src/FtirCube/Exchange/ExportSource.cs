using FtirCube.Cubes;
using FtirCube.Cubes.Containers;
using FtirCube.Hdf5;
using FtirCube.Results;
using FtirCube.Spectra;

namespace FtirCube.Exchange;

/// <summary>A result or a file of spectra, opened for export.</summary>
internal sealed class ExportSource : IDisposable
{
    private ExportSource(Hdf5Input input, ResultReader? result) => (Input, Result) = (input, result);

    /// <summary>Exports copy any variable as it is stored.</summary>
    public Hdf5Input Input { get; }

    /// <summary>Null for a file of spectra.</summary>
    public ResultReader? Result { get; }

    public string Path => Input.Path;

    public int Height => Result?.Height ?? SpectraShape[0];

    public int Width => Result?.Width ?? SpectraShape[1];

    public Georeference? Georeference => Input.ReadGridMapping();

    public double[] Wavenumbers =>
        field ??= Input.Read<double>("wavenumber") is [_, ..] values ? values : throw Damaged("wavenumber");

    /// <summary>The variable that stands for each pixel's spectrum. A result need not have it.</summary>
    public string SpectrumVariable => Array.Find(["absorbance", "radiance", "transmittance", "spectrum"], Input.Has) ?? "radiance";

    /// <summary>Row by row; all clear where the file has no flags.</summary>
    public ushort[] Quality =>
        field ??= Input.Has("quality") ? Input.Read<ushort>("quality", Height, Width) : new ushort[Height * Width];

    private int[] SpectraShape => field ??= Input.Shape(SpectrumVariable) is [> 0 and var height, > 0 and var width, _] shape
        && (long)height * width <= Array.MaxLength ? shape : throw Damaged(SpectrumVariable);

    /// <summary>Takes either file, or the folder of a result.</summary>
    public static ExportSource Open(string path)
    {
        if (File.Exists(path) && Hdf5Input.KindOf(path) == SpectraFile.Format.Kind)
        {
            return new(Hdf5Input.Open(path, SpectraFile.Format), null);
        }
        var result = ResultReader.Open(path);
        return new(Hdf5Input.Open(result.Path, ResultFile.Format), result);
    }

    public bool IsUsable(int pixel) => (Quality[pixel] & (ushort)PixelQuality.DoNotUse) == 0;

    public string UnitsOf(string variable) => Input.AttributesOf(variable).OptionalText("units") ?? "1";

    /// <summary>Refuses a variable that does not hold a spectrum for each pixel.</summary>
    public void RequireSpectra(string variable)
    {
        if (Result is not null && !Input.Has(variable))
        {
            throw ResultReader.NoRadiance(Path);
        }
        if (!Input.Shape(variable).AsSpan().SequenceEqual([Height, Width, Wavenumbers.Length]))
        {
            throw Damaged(variable);
        }
    }

    public BadInputException Damaged(string variable) =>
        new(Path, $"the file is damaged: the shape of '{variable}' is wrong.", "Make it again from the cube.");

    public void Dispose()
    {
        Input.Dispose();
        Result?.Dispose();
    }
}
