using FtirCube.Cubes.Channels;
using FtirCube.Cubes.Metadata;
using FtirCube.Cubes.Samples;
using FtirCube.Hdf5;
using FtirCube.Storage;

namespace FtirCube.Cubes.Containers;

/// <summary>Where an HDF5 file keeps the values that describe a cube.</summary>
/// <param name="path">The file.</param>
/// <param name="root">Its root.</param>
internal sealed class Hdf5Values(string path, Hdf5Node root)
{
    /// <summary>The samples' dataset, once it is found.</summary>
    public Hdf5Array? Samples { get; set; }

    /// <summary>Whether FtirCube wrote the file as a result, which has its own names for some values.</summary>
    public bool IsResult { get; init; }

    public List<Warning> Warnings { get; } = [];

    /// <summary>A small dataset, whose numbers may be packed or missing as samples may.</summary>
    public static StoredValue Read(Hdf5Array array, string path)
    {
        var value = array.ReadValue();
        if (value.Numbers is not { } numbers || array.Format is not { } format)
        {
            return value;
        }
        var meaning = SampleMeaning.Read(format, key => array.Node.Attribute(key) is { } stated ? new(path, key, stated) : null);
        return value with { Numbers = Array.ConvertAll(numbers, meaning.Interpret) };
    }

    /// <summary>One of our <see cref="Keys"/>.</summary>
    public StoredValue? Find(string key) => key switch
    {
        _ when Keys.OfSamples.Contains(key) => OnSamples(key),
        Keys.Quantity =>
            Attribute(key) ?? (Samples is { Node.Name: var name } && CubeFile.NamesSpectra(name) ? StoredValue.Of(name) : null),
        Keys.Wavenumber or Keys.Wavelength => Coordinate(key) ?? Attribute(key),
        Keys.AxisUnits => Attribute(key) ?? Attribute("wavelength_units"),
        Keys.BadPixels => Attribute(key) ?? Beside(key)?.Array?.ReadValue(),
        Keys.Nonlinearity or Keys.Widths or Keys.GoodBands => Attribute(key) ?? Dataset(key),
        Keys.Apodization when IsResult => Attribute(key) ?? Attribute(FileFormat.SettingPrefix + key),
        Keys.AmbientKelvin when IsResult => Attribute(key) ?? StatedAirTemperature(),
        _ => Attribute(key) ?? (Samples is { IsFromMatlab: true } ? Dataset(key) : null),
    };

    /// <summary>What a profile names: an attribute, /object@attribute, or a dataset.</summary>
    public StoredValue? FindNamed(string place) => place.LastIndexOf('@') is >= 0 and var at
        ? root.Find(place[..at])?.Attribute(place[(at + 1)..])
        : root.Attribute(place) ?? OnSamples(place) ?? Read(root.Find(place));

    /// <summary>A result's air temperature, unless it was only assumed or estimated: that is better done again than believed.</summary>
    private StoredValue? StatedAirTemperature() =>
        root.Attribute("air_temperature_source")?.Texts is ["cube" or "option"] ? root.Attribute("air_temperature_k") : null;

    /// <summary>What describes the samples belongs on their dataset and the rest on the root, but either place serves.</summary>
    private StoredValue? Attribute(string key)
    {
        var (onRoot, onDataset) = (root.Attribute(key), OnSamples(key));
        var (proper, other) = key is Keys.Axes or Keys.Units ? (onDataset, onRoot) : (onRoot, onDataset);
        if (proper is not null && other is not null && proper.ToString() != other.ToString())
        {
            Warnings.Add(new(WarningCode.AttributeAssumed,
                $"{path}: {key} is '{onRoot}' on the root but '{onDataset}' on the dataset; took '{proper}'."));
        }
        return proper ?? other;
    }

    /// <summary>An attribute of the samples' dataset. That of a stack may be on each of its datasets, or on their group.</summary>
    private StoredValue? OnSamples(string key) => Samples?.Layers is { } layers
        ? Hdf5Stack.Attribute(layers, key, path) ?? Beside(".")?.Attribute(key)
        : Samples?.Node.Attribute(key);

    /// <summary>Beside the samples, or else on the root.</summary>
    private StoredValue? Dataset(string name) => Read(Beside(name));

    private Hdf5Node? Beside(string name) =>
        (Samples is { Node.Path: var place } ? root.Find(place[..(place.LastIndexOf('/') + 1)] + name) : null) ?? root.Find(name);

    private StoredValue? Read(Hdf5Node? node) => node?.Array is { } array ? Read(array, path) : null;

    /// <summary>The dataset of that name, or else a coordinate of the samples whose unit is a wavenumber's.</summary>
    private StoredValue? Coordinate(string key)
    {
        bool IsSpectral(string name, StoredValue value) =>
            SpectralAxis.UnitOf(value.Units) is { } unit && unit.IsWavelength == (key == Keys.Wavelength)
            && (!unit.IsWavelength || AxisOrder.NamesChannels(name));

        // netCDF makes an empty dataset for a dimension that has no coordinate.
        StoredValue? Filled(string name) =>
            Beside(name) is var node && node?.Attribute("NAME")?.ToString().Contains("netCDF dimension", StringComparison.Ordinal) != true
                ? Read(node)
                : null;
        return Filled(key) ?? Filled(key + "s") ?? Samples?.DimensionNames?.Where(name => name.Length > 0)
            .Select(name => Filled(name) is { } value && IsSpectral(name, value) ? value : null).FirstOrDefault(value => value is not null);
    }
}
