using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using FtirCube.Cubes.Containers;
using FtirCube.Cubes.Metadata;
using FtirCube.Cubes.Samples;
using FtirCube.Cubes.Vendors;
using FtirCube.Hdf5;
using FtirCube.Storage;

namespace FtirCube.Cubes;

/// <summary>
/// An interferogram or a spectrum for every pixel, in a file or in memory. Samples are read when they are needed, a tile at a time.
/// </summary>
public sealed class Cube : IDisposable
{
    /// <summary>
    /// The private memory that a cube may use for decompressed chunks. What does not fit goes to a temporary file.
    /// </summary>
    internal const long DefaultMemoryBytes = 200L << 20;

    private bool ownsSamples = true;

    internal Cube(
        string name, CubeShape shape, CubeAttributes attributes, CubeStorage storage, SampleSource samples,
        IReadOnlyList<Warning> warnings)
    {
        (Name, Shape, Attributes, Storage, Samples, Warnings) = (name, shape, attributes, storage, samples, warnings);
    }

    /// <summary>What messages call this cube: its path, if it has one.</summary>
    public string Name { get; }

    /// <summary>The number of scans, samples and pixels.</summary>
    public CubeShape Shape { get; }

    /// <summary>What the file and the instrument profile say about the measurement.</summary>
    public CubeAttributes Attributes { get; private set; }

    /// <summary>Whether it holds interferograms or spectra. For spectra, <see cref="CubeShape.Samples"/> counts the channels.</summary>
    public CubeContent Content => Channels?.Quantity switch
    {
        null => CubeContent.Interferograms,
        StoredQuantity.Radiance or StoredQuantity.BrightnessTemperature => CubeContent.Radiance,
        _ => CubeContent.Spectra,
    };

    internal SampleSource Samples { get; }

    /// <summary>Null for interferograms.</summary>
    internal StoredChannels? Channels { get; init; }

    /// <summary>The name of the instrument profile that it was read with.</summary>
    internal string? ProfileName { get; init; }

    /// <summary>The file of the mask that was added to its bad pixels.</summary>
    internal string? MaskName { get; private set; }

    internal CubeStorage Storage { get; }

    /// <summary>Every file that the cube is read from, but for its profile.</summary>
    internal IReadOnlyList<string> Files => Storage.Files;

    /// <summary>What was assumed, and what is missing.</summary>
    internal IReadOnlyList<Warning> Warnings { get; }

    /// <summary>Null if the file does not place the image on a map.</summary>
    internal Georeference? Georeference { get; init; }

    /// <summary>
    /// Each pixel's quality flags, if the cube is one of our outputs. Those that must not be used are among the bad pixels too.
    /// </summary>
    internal ushort[]? StoredQuality { get; init; }

    /// <summary>Null if the file has no background measurement of its own.</summary>
    internal Func<Cube>? Reference { private get; init; }

    /// <summary>Opens a cube of interferograms or spectra: HDF5, netCDF-4, ENVI, raw samples, or a vendor's file.</summary>
    /// <param name="path">The cube; for ENVI, its header or its data. FILE#PART names one of several in a file.</param>
    /// <param name="instrumentProfilePath">A profile's file, or the name of a built-in one.</param>
    /// <exception cref="BadInputException">The cube or the profile cannot be used.</exception>
    [OverloadResolutionPriority(1)]
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The priority keeps Open(path, null) unambiguous.")]
    public static Cube Open(string path, string? instrumentProfilePath = null) =>
        Open(path, new ReadingOptions { InstrumentProfilePath = instrumentProfilePath });

    /// <summary>Opens a cube with a profile, a unit or a mask.</summary>
    /// <param name="path">The cube; for ENVI, its header or its data. FILE#PART names one of several in a file.</param>
    /// <exception cref="BadInputException">The cube or the mask cannot be used.</exception>
    public static Cube Open(string path, ReadingOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        var cube = OpenUnmasked(path, options);
        return options.MaskPath is { } mask ? cube.Masked(mask) : cube;
    }

    private static Cube OpenUnmasked(string path, ReadingOptions options)
    {
        var place = CubePath.Parse(path);
        if (Hdf5Tree.TryOpen(place.File) is { } file)
        {
            return Hdf5Cube.Open(file, place, options);
        }
        // A profile that describes the samples has the last word, also on a vendor's file.
        bool isDescribed = options.Profile is { DescribesRawFiles: true };
        if (!isDescribed && VendorCube.Find(place.File) is var (format, vendorFile))
        {
            return VendorCube.Open(format, place with { File = vendorFile }, options);
        }
        if (place.Part is not null)
        {
            throw new BadInputException(place.File, $"it has no parts, so #{place.Part} names nothing.", "Leave that out.");
        }
        var header = EnviHeader.Find(path);
        return !CubeFile.HasHdf5Extension(path) && (header is not null || isDescribed)
            ? RawCube.Open(path, header, options)
            : throw UnreadFormats.Refusal(path);
    }

    /// <summary>Wraps samples without copying them. They must not change until the cube is disposed.</summary>
    /// <typeparam name="T">An integer or floating-point type of up to 64 bits.</typeparam>
    /// <param name="samples">In the order scan, sample, y, x, with x fastest.</param>
    /// <param name="shape">The length of each axis.</param>
    /// <param name="attributes">What is known about the measurement.</param>
    /// <exception cref="BadInputException">The shape does not fit the samples, or an attribute is impossible.</exception>
    public static Cube FromMemory<T>(ReadOnlyMemory<T> samples, CubeShape shape, CubeAttributes attributes)
        where T : unmanaged => FromMemory(samples, shape, attributes, "the cube in memory");

    internal static unsafe Cube FromMemory<T>(ReadOnlyMemory<T> samples, CubeShape shape, CubeAttributes attributes, string name)
        where T : unmanaged
    {
        ArgumentNullException.ThrowIfNull(attributes);
        var storage = new CubeStorage("memory", AxisOrder.Standard, new(SampleTypes.Of<T>()));
        long[] lengths = [shape.Scans, shape.Samples, shape.Height, shape.Width];
        CubeLimits.Check(name, storage.Axes.Pick(lengths, absent: 1), storage.Type);
        if (samples.Length != Shapes.Product(lengths))
        {
            throw new BadInputException(
                name, $"{samples.Length} samples do not make {string.Join(" x ", lengths)}.", "Correct the shape.");
        }
        AttributeRules.Check(name, attributes, shape);
        var pin = samples.Pin();
        var source = new StoredSamples(new(shape, storage.Axes, new WholeArray(lengths, (nint)pin.Pointer)), shape, storage.Format, pin);
        return new(name, shape, attributes, storage, source, []);
    }

    /// <summary>Opens the background measurement that the same file holds, as OPUS files do; null if it has none.</summary>
    internal Cube? OpenReference() => Reference?.Invoke();

    /// <summary>The same samples with other attributes. The result lives as long as this cube, and need not be disposed.</summary>
    internal Cube With(CubeAttributes attributes)
    {
        AttributeRules.Check(Name, attributes, Shape, holdsSpectra: Channels is not null);
        return Copy(attributes, ownsSamples: false);
    }

    /// <summary>This cube with a <see cref="PixelMask"/> added to its bad pixels. The result replaces it.</summary>
    internal Cube Masked(string maskPath)
    {
        try
        {
            bool[] mask = PixelMask.Read(maskPath, Shape);
            bool[] bad = Attributes.BadPixels is { } known ? [.. known.Zip(mask, (one, other) => one || other)] : mask;
            var masked = Copy(Attributes with { BadPixels = bad }, ownsSamples);
            masked.MaskName = maskPath;
            return masked;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Closes the file, or lets go of the memory.</summary>
    public void Dispose()
    {
        if (ownsSamples)
        {
            Samples.Dispose();
        }
    }

    private Cube Copy(CubeAttributes attributes, bool ownsSamples)
    {
        var copy = (Cube)MemberwiseClone();
        (copy.Attributes, copy.ownsSamples) = (attributes, ownsSamples);
        return copy;
    }
}
