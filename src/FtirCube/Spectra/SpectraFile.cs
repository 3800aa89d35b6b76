using System.Globalization;
using FtirCube.Cubes;
using FtirCube.Cubes.Containers;
using FtirCube.Cubes.Metadata;
using FtirCube.Hdf5;
using FtirCube.Kernels;
using FtirCube.Kernels.Spectra;

namespace FtirCube.Spectra;

/// <summary>The file that <c>transform</c> writes. It is a cube of spectra in its turn.</summary>
internal static class SpectraFile
{
    public const string Absorbance = "absorbance";
    private const string Imaginary = "spectrum_imaginary", Transmittance = "transmittance";

    public static FileFormat Format => CubeFile.SpectraFormat;

    /// <summary>The variable that holds the spectra themselves.</summary>
    public static string VariableOf(SpectralQuantity quantity) =>
        quantity switch { SpectralQuantity.Radiance => "radiance", SpectralQuantity.Transmittance => Transmittance, _ => "spectrum" };

    /// <param name="views">A scene and perhaps its background view.</param>
    public static SpectraDescription Write(
        Cube[] views, SpectralOptions options, PhaseOptions phase, string path, Device device, IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        var sources = SpectraSource.Of(views, options, phase, device, cancellation);
        using SpectraSource spectra = sources[0];
        using var background = sources.ElementAtOrDefault(1);
        using var divisor = background is null ? null : new Divisor(spectra.Cube.Shape, background);
        var settings = spectra.Settings;
        divisor?.Record(settings);

        using var output = new Hdf5Output(path, Format, new(InputNames.Of(views), settings));
        var variables = LayOut(output, spectra, isDivided: divisor is not null);
        var bands = PixelBands.Within(
            device.Budget, spectra.Cube.Shape.Pixels, (variables.Length + (divisor is null ? 0 : 1)) * spectra.Layout.Channels,
            wholeFields: views.Any(view => view.Shape.Scans > 1) ? 2 : 1);
        Band Make((int First, int Count) pixels, int index)
        {
            var band = new Band(pixels.First, variables.ToDictionary(
                variable => variable.Name, _ => device.CreateField(pixels.Count, spectra.Layout.Channels)));
            try
            {
                Fill(band, spectra, divisor, ProgressPart.Of(progress, index, bands.Length), cancellation);
                return band;
            }
            catch
            {
                band.Dispose();
                throw;
            }
        }
        PixelBands.WriteBehind(bands.Select(Make), band => Array.ForEach(
            variables, variable => variable.WriteSpectra(band.Fields[variable.Name], band.FirstPixel)));

        var known = divisor?.Describe(spectra.Describe()) ?? spectra.Describe();
        output.Attributes.Set("imaginary_over_real", known.ImaginaryOverReal);
        output.WriteRecords(known.Corrections, known.Warnings);
        output.WriteQuality(known.Quality);
        output.WriteGridMapping(spectra.Cube.Georeference);
        output.Commit();
        return known;
    }

    private static OutputVariable[] LayOut(Hdf5Output output, SpectraSource spectra, bool isDivided)
    {
        var (cube, layout) = (spectra.Cube, spectra.Layout);
        output.AddPixelDimensions(cube.Shape.Height, cube.Shape.Width, cube.Georeference);
        output.Attributes.Set(Keys.Time, cube.Attributes.Time?.ToUniversalTime().ToString("O", CultureInfo.InvariantCulture));
        output.Attributes.Set(Keys.AmbientKelvin, cube.Attributes.AmbientTemperatureK);
        output.Attributes.Set(Keys.PixelAngle, cube.Attributes.PixelAngleMrad);
        OutputVariable[] Reserve(string units, params string[] names) =>
            Array.ConvertAll(names, name => output.ReserveSpectra(units, name));
        OutputVariable[] own;
        if (spectra is PhasedCube { Grid: var grid })
        {
            GridAttributes.Write(output, grid);
            own = Reserve("counts/(cm-1)", VariableOf(layout.Quantity), Imaginary);
        }
        else
        {
            GridAttributes.Write(output, layout);
            string units = layout.Quantity == SpectralQuantity.Radiance ? Planck.RadianceUnits
                : cube.Channels!.Unit is [_, ..] stored ? stored : "1";
            own = layout.Quantity == SpectralQuantity.Transmittance ? [] : Reserve(units, VariableOf(layout.Quantity));
        }
        return isDivided || own is [] ? [.. own, .. Reserve("1", Transmittance, Absorbance)] : own;
    }

    private static void Fill(Band band, SpectraSource spectra, Divisor? divisor, IProgress<double> progress, CancellationToken cancellation)
    {
        var values = band.Fields[VariableOf(spectra.Layout.Quantity)];
        spectra.Compute(band.FirstPixel, values, band.Fields.GetValueOrDefault(Imaginary), progress);
        if (band.Fields.TryGetValue(Transmittance, out var transmittance))
        {
            divisor?.Divide(band.FirstPixel, values, [.. Enumerable.Range(0, values.Rows)], transmittance, null, cancellation);
            var program = new KernelProgram(values.Pixels);
            program.Add(new TakeAbsorbance(program.Reads(transmittance), program.Writes(band.Fields[Absorbance])));
            spectra.Device.Run(program, cancellation: cancellation);
        }
    }

    /// <summary>Each variable's values for the pixels from <paramref name="FirstPixel"/> on.</summary>
    private sealed record Band(int FirstPixel, Dictionary<string, PixelField> Fields) : IDisposable
    {
        public void Dispose() => Fields.Values.ToList().ForEach(field => field.Dispose());
    }
}
