using FtirCube.Cubes;
using FtirCube.Devices;
using FtirCube.Hdf5;

namespace FtirCube.Spectra;

/// <summary>
/// A file with a spectrum for every pixel, as <c>ftircube transform</c> writes it. The spectra stay in the file, so it may be
/// larger than the memory. <see cref="Cube.Open(string, string?)"/> opens it too.
/// </summary>
public sealed class TransformedSpectra : IDisposable
{
    private readonly Hdf5Input input;
    private readonly StoredPixels spectra;
    private readonly StoredPixels? absorbance;

    private TransformedSpectra(Hdf5Input input, IEnumerable<Warning> deviceWarnings)
    {
        this.input = input;
        Wavenumbers = input.Read<double>("wavenumber");
        spectra = StoredPixels.Find(input, Wavenumbers.Count) ?? throw input.Damaged("it holds no spectra");
        absorbance = StoredPixels.Find(input, Wavenumbers.Count, SpectraFile.Absorbance);
        Quality = input.ReadQuality(Height, Width);
        CodedWarnings = [.. deviceWarnings, .. input.ReadWarnings()];
    }

    /// <summary>Rows of pixels.</summary>
    public int Height => spectra.Height;

    /// <summary>Columns of pixels.</summary>
    public int Width => spectra.Width;

    /// <summary>The channels, in cm-1.</summary>
    public IReadOnlyList<double> Wavenumbers { get; }

    /// <summary>Each pixel's flags, row by row.</summary>
    public IReadOnlyList<PixelQuality> Quality { get; }

    /// <summary>What a reader of the spectra should know.</summary>
    public IReadOnlyList<string> Warnings => field ??= CodedWarnings.Texts();

    /// <summary>The same warnings, each with a code that programs can rely on.</summary>
    public IReadOnlyList<Warning> CodedWarnings { get; }

    /// <summary>Whether the spectra were divided by a background view.</summary>
    public bool HasAbsorbance => absorbance is not null;

    /// <summary>Transforms a cube into an HDF5 file, whole or not at all, and opens that.</summary>
    /// <param name="cube">Interferograms, or spectra in another format or unit.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="options">Null: the defaults.</param>
    /// <param name="background">A view of the source without the sample. Null: the one in the cube's own file, if it has one.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work within a tile of pixels.</param>
    /// <exception cref="BadInputException">A cube or an option cannot be used, or the file cannot be written.</exception>
    public static TransformedSpectra FromCube(
        Cube cube, string path, TransformOptions? options = null, Cube? background = null, IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(cube);
        using var own = background is null ? SpectraSource.OpenOwnBackground(cube) : null;
        return Open(path, Write((background ?? own) is { } view ? [cube, view] : [cube], path, options ?? new(), progress, cancellation)
            .DeviceWarnings);
    }

    /// <summary>Opens such a file. It stays open until this is disposed.</summary>
    /// <exception cref="BadInputException">The file is of another kind, is damaged, or is from a later release.</exception>
    public static TransformedSpectra Open(string path) => Open(path, []);

    /// <summary>One pixel's spectrum at <see cref="Wavenumbers"/>: in counts per cm-1, or in mW/(m2 sr cm-1) for radiance.</summary>
    /// <exception cref="ObjectDisposedException">The file has been closed.</exception>
    public float[] SpectrumAt(int y, int x) => spectra.At(y, x);

    /// <summary>One pixel's absorbance, to the base 10, at <see cref="Wavenumbers"/>.</summary>
    /// <exception cref="BadInputException">There was no background view.</exception>
    /// <exception cref="ObjectDisposedException">The file has been closed.</exception>
    public float[] AbsorbanceAt(int y, int x) => absorbance?.At(y, x)
        ?? throw new BadInputException(input.Path, "it holds no absorbance.", $"Transform the cube with {OptionName.Background}.");

    /// <summary>Closes the file.</summary>
    public void Dispose() => input.Dispose();

    /// <param name="views">A cube and perhaps its background view.</param>
    internal static (SpectraDescription Spectra, IReadOnlyList<Warning> DeviceWarnings) Write(
        Cube[] views, string path, TransformOptions options, IProgress<double>? progress, CancellationToken cancellation)
    {
        RealPath.RefuseOverwrite(path, [.. views.SelectMany(view => view.Files), options.Spectral.LineShapePath]);
        var choice = DeviceChoice.Open(options.Compute);
        var spectra = choice.Run(views, device =>
            SpectraFile.Write(views, options.Spectral, options.Phase, path, device, progress, cancellation));
        return (spectra, choice.Warnings);
    }

    private static TransformedSpectra Open(string path, IEnumerable<Warning> deviceWarnings) =>
        Hdf5Input.Open(path, SpectraFile.Format, input => new TransformedSpectra(input, deviceWarnings));
}
