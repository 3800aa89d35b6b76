using System.Runtime.InteropServices;
using FtirCube.Cubes.Containers;
using FtirCube.Cubes.Metadata;
using FtirCube.Detection;
using FtirCube.Hdf5;
using FtirCube.Spectra;

namespace FtirCube.Results;

/// <summary>result.h5: every map of a scene, and its spectra where they were kept. <see cref="ResultReader"/> reads it.</summary>
internal static class ResultFile
{
    public const string Name = "result.h5";
    public const string ColumnUnits = "ppm*m";

    /// <summary>The variable that only a result in transmission has.</summary>
    public const string SourceLevel = "source_level";

    public static FileFormat Format => Cubes.CubeFile.ResultFormat;

    /// <summary>Removes a folder's result.h5, so that the folder does not pass for done while it is rewritten.</summary>
    public static void Retract(string folder)
    {
        string path = Path.Combine(folder, Name);
        if (File.Exists(path))
        {
            try
            {
                WindowsFiles.WhenFree(path, () => File.Delete(path));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new BadInputException(
                    path, $"cannot be written ({error.Message.TrimEnd('.')}).", "Choose another output.", error);
            }
        }
    }

    public static void Write(SceneResult result, string path)
    {
        var (spectra, maps) = (result.Spectra, result.GasMaps);
        using var output = new Hdf5Output(path, Format, result.Record.Provenance);
        DescribeScene(output.Attributes, result);
        output.WriteRecords(result.Record.Corrections, result.CodedWarnings);
        output.AddCoordinate("substance", [.. result.Maps.Select(map => map.Substance)]);
        output.AddPixelDimensions(result.Height, result.Width, spectra.Georeference);

        // A line shape that was only estimated would pass for a stated one when the file is opened as a cube.
        var response = spectra.Response.IsEstimated ? null : spectra.Response;
        GridAttributes.Write(output, new SpectraLayout(spectra.Wavenumbers, response, spectra.Quantity, spectra.Geometry));
        WriteGasMaps(output, result.Maps, spectra.Pixels);
        WriteReferences(output, result.Maps, spectra.Channels);
        output.Write<float>("background_temperature", maps.BackgroundTemperature, "K", "y", "x");
        output.Write<float>("thermal_contrast", maps.ThermalContrast, "K", "y", "x");
        string units = spectra.Quantity == SpectralQuantity.Radiance ? Planck.RadianceUnits : "1";
        if (result.IsTransmission)
        {
            output.Write<float>(SourceLevel, maps.BackgroundLevel, units, "y", "x");
        }
        output.Write<float>("noise", spectra.Noise, units, "y", "x");
        output.Write<double>("noise_spectrum", spectra.NoiseSpectrum, units, "wavenumber");
        output.WriteQuality(spectra.Quality);
        if (spectra.IsKept)
        {
            output.ReserveSpectra(units, SpectraFile.VariableOf(spectra.Quantity)).WriteSpectra(spectra.Values);
        }
        if (spectra.Imaginary is { } imaginary)
        {
            output.ReserveSpectra(units, "radiance_imaginary").WriteSpectra(imaginary);
        }
        output.WriteGridMapping(spectra.Georeference);
        result.Record.Motion.WriteTo(output);
        output.Commit();
    }

    private static void DescribeScene(OutputAttributes attributes, SceneResult result)
    {
        var (scene, maps) = (result.Spectra.Attributes, result.GasMaps);
        attributes.Set(Keys.Time, Json.Time(scene.Time));
        attributes.Set(Keys.PixelAngle, scene.PixelAngleMrad);
        attributes.Set("device", result.Record.Backend);
        attributes.Set("distance_m", result.Record.DistanceM);
        attributes.Set("method", maps.Method);
        attributes.Set("air_temperature_k", maps.AirTemperatureK);
        attributes.Set("air_temperature_source", maps.AirTemperatureSource);
        attributes.Set("clouds", CloudTable.ToJson(result.Clouds).ToJsonString());
        attributes.Set(UnidentifiedTable.Key, UnidentifiedTable.ToJson(maps.Unidentified).ToJsonString());
    }

    private static void WriteGasMaps(Hdf5Output output, IReadOnlyList<SubstanceMap> maps, int pixels)
    {
        void Stack<T>(string name, string units, Func<SubstanceMap, Array?> layer)
            where T : unmanaged
        {
            var variable = output.Reserve<T>(name, units, "substance", "y", "x");
            for (int i = 0; i < maps.Count; i++)
            {
                variable.WriteBytes((long)i * pixels, layer(maps[i]) switch
                {
                    float[] values => MemoryMarshal.AsBytes(values.AsSpan()),
                    bool[] flags => MemoryMarshal.AsBytes(flags.AsSpan()),
                    _ => [],
                });
            }
        }
        Stack<float>("correlation", "1", map => map.Correlation);
        Stack<float>("score", "1", map => map.Score);
        Stack<byte>("detected", "1", map => map.Detected);
        Stack<byte>("cannot_see", "1", map => map.CannotSee);
        Stack<float>("column", ColumnUnits, map => map.Column);
        Stack<float>("column_uncertainty", ColumnUnits, map => map.ColumnUncertainty);
        Stack<float>("detection_limit", ColumnUnits, map => map.DetectionLimit);
    }

    private static void WriteReferences(Hdf5Output output, IReadOnlyList<SubstanceMap> maps, int channels)
    {
        var reference = output.Reserve<double>("reference", $"1/({ColumnUnits})", "substance", "wavenumber");
        for (int i = 0; i < maps.Count; i++)
        {
            reference.Write<double>((long)i * channels, maps[i].Absorption);
        }
        void Write(string name, string units, Func<SubstanceMap, double?> value) =>
            output.Write<double>(name, [.. maps.Select(map => value(map) ?? double.NaN)], units, "substance");
        Write("molar_mass", "g/mol", map => map.MolarMassGramsPerMole);
        Write("shared_relative_uncertainty", "1", map => map.SharedRelativeUncertainty);
    }
}
