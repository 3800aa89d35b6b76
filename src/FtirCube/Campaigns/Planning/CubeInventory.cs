using FtirCube.Calibration;
using FtirCube.Campaigns.Records;
using FtirCube.Cubes;
using FtirCube.Hdf5;
using FtirCube.Results;
using FtirCube.Spectra;
using FtirCube.Storage;
using static System.FormattableString;

namespace FtirCube.Campaigns.Planning;

/// <summary>The cubes in a folder and its subfolders. Only their descriptions are read.</summary>
internal sealed class CubeInventory
{
    private readonly CampaignRequest request;
    private readonly string root;
    private readonly List<CampaignCube> cubes = [];
    private readonly List<CampaignFailure> failures = [];
    private readonly List<string> ownOutputs = [];
    private readonly Lock gate = new();

    public CubeInventory(CampaignRequest request, CancellationToken cancellation)
    {
        (this.request, root) = (request, request.InputFolder);
        if (!Directory.Exists(root))
        {
            string cause = File.Exists(root) ? "this is not a folder." : "there is no such folder.";
            throw new BadInputException(root, cause, "Name the folder that holds the cubes.");
        }
        Parallel.ForEach(FindFiles(), new ParallelOptions { CancellationToken = cancellation }, Inspect);
        if (failures.Count == 0 && !cubes.Exists(cube => cube.IsScene))
        {
            ownOutputs.FindAll(name => !CampaignFolder.Owns(Path.Combine(root, name))).ForEach(AddIfConverted);
        }
        Cubes = CampaignCube.InOrder(cubes);
        Failures = [.. failures.OrderBy(failure => failure.Cube, StringComparer.Ordinal)];
        OwnOutputs = [.. ownOutputs.Order(StringComparer.Ordinal)];
    }

    public IReadOnlyList<CampaignCube> Cubes { get; }

    public IReadOnlyList<CampaignFailure> Failures { get; }

    /// <summary>The files that were passed over because FtirCube wrote them.</summary>
    public IReadOnlyList<string> OwnOutputs { get; }

    /// <summary>In single precision, since one file may hold an attribute as float32 and the next as float64.</summary>
    private static string InstrumentOf(Cube cube)
    {
        static string Show(params IEnumerable<double> values) =>
            string.Join(' ', values.Select(value => Invariant($"{(float)value}")));
        var (height, width, samples, scale, geometry) = InstrumentMatch.Of(cube);
        return Invariant($"{height} x {width} pixels, {samples} samples, opd_step_cm {Show(scale.OpdStepCm)}")
            + (scale.Polynomial is { } polynomial ? $", wavenumber_polynomial {Show(polynomial)}" : "")
            + (geometry is var (focalLength, pitch, y, x) ? $", optics {Show(focalLength, pitch)} mm, axis {Show(y, x)}" : "");
    }

    /// <summary>
    /// Calibrations, results and exports may lie among the cubes, as may the whole output folder. Some would open as cubes of spectra,
    /// and their scenes would then be counted twice.
    /// </summary>
    private static bool IsOwnOutput(string path) => CampaignFolder.Owns(path) || CubeFile.IsOurOutput(path);

    /// <summary>A mask or a profile's map may be an HDF5 file among the cubes.</summary>
    private bool IsMask(string path) =>
        (request.Reading.Profile?.Files ?? []).Append(request.Reading.MaskPath)
            .Any(file => file is not null && RealPath.Same(file, path));

    /// <summary>Follows links, enters no folder twice, and passes over hidden names.</summary>
    private List<string> FindFiles()
    {
        List<string> found = [];
        HashSet<string> entered = [];

        // Links wait until last, so that a folder which has several names goes by its own.
        Queue<string> folders = new([""]), links = [];
        while (folders.TryDequeue(out string? folder) || links.TryDequeue(out folder))
        {
            var entries = List(folder, entered);
            bool holdsResult = Array.Exists(entries, entry => entry.Name == SummaryFile.Name);
            foreach (var entry in entries.Where(entry => entry.Name[0] != '.' && !(holdsResult && entry.Name == ResultFile.Name)))
            {
                if (entry is DirectoryInfo)
                {
                    (entry.LinkTarget is null ? folders : links).Enqueue($"{folder}{entry.Name}/");
                }
                else if (CubeFile.MayBeCube(entry.FullName, request.Reading.Profile))
                {
                    found.Add(folder + entry.Name);
                }
            }
        }
        return found;
    }

    private FileSystemInfo[] List(string folder, HashSet<string> entered)
    {
        string path = Path.Combine(root, folder);
        try
        {
            return entered.Add(RealPath.Of(path))
                ? [.. new DirectoryInfo(path).EnumerateFileSystemInfos().OrderBy(entry => entry.Name, StringComparer.Ordinal)]
                : [];
        }
        catch (Exception error) when (folder != "" && error is (IOException or UnauthorizedAccessException))
        {
            failures.Add(new(folder, $"{path}: this folder cannot be read ({error.Message.TrimEnd('.')})."));
            return [];
        }
    }

    private void Inspect(string name)
    {
        string path = Path.Combine(root, name);
        try
        {
            var cube = IsOwnOutput(path) ? null : Describe(name, path);
            lock (gate)
            {
                if (cube is null)
                {
                    ownOutputs.Add(name);
                }
                else
                {
                    cubes.Add(cube);
                }
            }
        }
        catch (Exception error)
        {
            if (!IsMask(path))
            {
                lock (gate)
                {
                    failures.Add(new(name, FailurePolicy.Explain(error, path)));
                }
            }
        }
    }

    /// <summary>Where the files of <c>transform</c> are all that a folder has, they are meant, as after converting a vendor's.</summary>
    private void AddIfConverted(string name)
    {
        string path = Path.Combine(root, name);
        try
        {
            if (Hdf5Input.KindOf(path) == CubeFile.SpectraFormat.Kind && Describe(name, path) is var cube
                && (cube.Content == CubeContent.Radiance || request.Processing.Transmission))
            {
                cubes.Add(cube);
            }
        }
        catch (BadInputException error)
        {
            failures.Add(new(name, error.Message));
        }
    }

    private CampaignCube Describe(string name, string path)
    {
        using var cube = Cube.Open(path, request.Reading with { MaskPath = null });
        FileInfo[] files = [.. cube.Files.Select(Digest.Target)];
        var (shape, spectral) = (cube.Shape, request.Calibrating.Spectral);
        var (low, high) = SpectralGrid.BandOf(cube, spectral);
        return new()
        {
            Name = name,
            Shape = shape,
            Content = cube.Content,
            Time = cube.Attributes.Time,
            BlackbodyTemperatureK = !cube.Attributes.IsBlackbody ? null : cube.Attributes.BlackbodyTemperatureK
                ?? throw new BadInputException(path, "this blackbody view lacks blackbody_temperature_k.", "Add the attribute."),
            Instrument = string.Intern(InstrumentOf(cube)),
            Files = cube.Files,
            Bytes = files.Sum(file => file.Length),
            ChunkedBytes = cube.Storage.ChunkShape is null
                ? 0
                : (long)shape.Scans * shape.Samples * shape.Pixels * cube.Storage.Type.Size(),
            Channels = cube.Channels?.Channels.Length
                ?? (int)((high - low) * (spectral.FftLength ?? shape.Samples) * cube.Attributes.OpdStepCm),
            Directions = cube.Attributes.Sweep == Sweep.Alternating && shape.Scans > 1 ? 2 : 1,
            Stamp = Digest.OfFiles(files),
        };
    }
}
