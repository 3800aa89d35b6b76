using FtirCube.Hdf5;

namespace FtirCube.Spectra;

/// <summary>The file that <c>transform</c> writes.</summary>
internal static class SpectraFile
{
    public static FileFormat Format { get; } = new("spectra", 1);

    public static void Write(SpectrumCube spectra, string path)
    {
        using var output = new Hdf5Output(path, Format, spectra.Provenance);
        output.AddDimension("y", spectra.Shape.Height);
        output.AddDimension("x", spectra.Shape.Width);
        GridAttributes.Write(output, spectra.Grid);
        output.Attributes.Set("imaginary_over_real", spectra.ImaginaryOverReal());
        output.WriteRecords(spectra.Corrections, spectra.Warnings);
        output.WriteQuality(spectra.Quality);
        output.WriteSpectra(spectra.Spectra, "counts/(cm-1)", "spectrum", "spectrum_imaginary");
        output.Commit();
    }
}
