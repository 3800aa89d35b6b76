using FtirCube.Cubes.Metadata;
using FtirCube.Hdf5;

namespace FtirCube.Cubes.Containers;

/// <summary>Finds the samples of a cube in an HDF5 or netCDF-4 file, and their axes.</summary>
internal sealed class Hdf5Cube
{
    private readonly Hdf5Tree file;
    private readonly CubePath path;
    private readonly Hdf5Values values;
    private readonly CubeSettings settings;

    private Hdf5Cube(Hdf5Tree file, CubePath path, ReadingOptions options)
    {
        (this.file, this.path) = (file, path);
        var format = OurFormat(file);
        values = new(file.Path, file.Root) { IsResult = format == CubeFile.ResultFormat };
        settings = new(path.ToString(), values.Find, values.FindNamed, options.Profile)
        {
            IsOurOutput = format is not null && format != CubeFile.Format,
            Warnings = values.Warnings,
        };
    }

    /// <summary>The cube takes over the file.</summary>
    public static Cube Open(Hdf5Tree file, CubePath path, ReadingOptions options)
    {
        try
        {
            return new Hdf5Cube(file, path, options).Read(options.MemoryBytes).Interpret(options);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Refuses our other outputs, and newer versions.</summary>
    private static FileFormat? OurFormat(Hdf5Tree file)
    {
        if (file.Kind is not { } kind)
        {
            return null;
        }
        var format = Array.Find([CubeFile.Format, CubeFile.SpectraFormat, CubeFile.ResultFormat], known => known.Kind == kind)
            ?? throw new BadInputException(file.Path, $"this is a {kind} file, not a cube.", "Name a file of interferograms or spectra.");
        if (format == CubeFile.ResultFormat && !Array.Exists(CubeFile.SpectraNames, name => file.Root.Find(name) is not null))
        {
            throw new BadInputException(
                file.Path, "this is a result file, not a cube, and holds no radiance.",
                $"Process the scene with {OptionName.SaveRadiance} to keep it.");
        }
        file.RefuseNewer(format);
        return format;
    }

    private StoredCube Read(long memoryBytes)
    {
        var samples = values.Samples = FindSamples();
        var format = samples.Format ?? throw new BadInputException(
            file.Path, $"{samples.Node.Path} holds {samples.TypeName}, which FtirCube cannot read.",
            "Store one real number per sample, as a plain integer or float.");
        bool holdsSpectra = !samples.Node.Name.Equals(CubeFile.DatasetName, StringComparison.OrdinalIgnoreCase)
            && settings.DescribesSpectra;
        var axes = holdsSpectra ? Hdf5Axes.OfSpectra(samples, settings) : Hdf5Axes.OfInterferograms(samples, settings);
        var shape = CubeLimits.Check(settings.Path, axes.Pick(samples.Shape, absent: 1), format.Type);
        var chunks = samples.OpenChunks(memoryBytes);
        var georeference = GeoreferenceReader.FromGridMapping(samples, axes, settings, file.Root);
        settings.Warnings.AddRange(file.UnclosedFiles.Select(unclosed =>
            new Warning(WarningCode.IncompleteRecording,
                $"{unclosed}: the file was never closed, so its last frames may be missing. Is its writer running, or did it crash?")));
        var storage = new CubeStorage("HDF5", axes, format)
        {
            Files = file.Files,
            Dataset = samples.Node.Path,
            ChunkShape = samples.ChunkShape,
            Filters = samples.Filters,
        };
        return new(settings, storage, shape, chunks, file)
        {
            HoldsSpectra = holdsSpectra,
            Georeference = georeference,
            Quality = holdsSpectra ? ReadQuality(shape) : null,
        };
    }

    private Hdf5Array FindSamples()
    {
        string? named = path.Part ?? settings.FindInProfile(Keys.Dataset)?.Text();
        string[] usual = [CubeFile.DatasetName, .. CubeFile.SpectraNames, CubeFile.DatasetName + "*"];
        return (named is null ? usual.Select(name => "/" + name) : [named]).Select(name => Hdf5Stack.Find(file, name, settings.Warn))
            .FirstOrDefault(array => array is not null)
            ?? throw CubeSettings.NeedsProfile(
                file.Path, $"there is no dataset {named ?? "/interferogram, /radiance or /spectrum"}.",
                "Name the dataset in an instrument profile; `ftircube info` drafts one.");
    }

    /// <summary>Other programs have datasets of this name too. Ours names its first bit, also after xarray has copied it.</summary>
    private ushort[]? ReadQuality(CubeShape shape) =>
        file.Root.Find("quality") is { Array: { } quality } node && quality.Shape.SequenceEqual([shape.Height, shape.Width])
        && node.Attribute("flag_meanings")?.ToString().StartsWith("do_not_use", StringComparison.Ordinal) == true
            ? quality.ReadValue().Numbers?.Select(flags => (ushort)flags).ToArray()
            : null;
}
