using FtirCube.Cubes.Containers;
using FtirCube.Hdf5;
using FtirCube.Storage;

namespace FtirCube.Cubes.Profiles;

/// <summary>What a foreign HDF5 file holds that a profile could name. Whatever cannot be read is passed over.</summary>
internal sealed class FileListing
{
    private const int MostCandidates = 20, MostValues = 200, LongestValue = 16, LongestList = 1 << 16;

    public FileListing(Hdf5Tree file)
    {
        List<(DatasetSummary Dataset, AxisOrder? Axes)> candidates = [];
        HashSet<string> triedPatterns = [], stacked = [];
        void Add(string path, Hdf5Array array)
        {
            if (array is { Format: not null, Shape.Length: <= 4, Length: > LongestValue })
            {
                candidates.Add((DatasetSummary.Of(array) with { Path = path }, Hdf5Axes.Guess(array, array.DimensionNames)));
            }
        }

        // MATLAB keeps its own records under /#refs#.
        foreach (var node in file.Root.Descendants().Where(node => !node.Path.StartsWith("/#", StringComparison.Ordinal)))
        {
            Attempt(() =>
            {
                if (node.Array is not null && Hdf5Stack.PatternOf(node.Path) is { } pattern && triedPatterns.Add(pattern)
                    && Hdf5Stack.Find(file, pattern, warn: (_, _) => { }) is { Shape: [> 1, _, ..], Layers: { } layers } stack)
                {
                    Add(pattern, stack);
                    stacked.UnionWith(layers.Select(layer => layer.Path).Where(path => path != node.Path));
                }
            });
            if (stacked.Contains(node.Path))
            {
                continue;
            }
            Attempt(() =>
            {
                if (node.Array is { } array)
                {
                    Add(node.Path, array);
                }
            });
            if (Values.Count < MostValues)
            {
                Attempt(() => AddValues(node, file.Path));
            }
        }
        candidates = [.. candidates.OrderByDescending(candidate => candidate.Dataset.Length).Take(MostCandidates)];
        (Candidates, Axes) = (candidates.ConvertAll(candidate => candidate.Dataset), candidates.FirstOrDefault().Axes);
    }

    /// <summary>The datasets that could hold the samples, largest first.</summary>
    public List<DatasetSummary> Candidates { get; }

    /// <summary>A guess for the first candidate, if its shape allows one.</summary>
    public AxisOrder? Axes { get; }

    /// <summary>Attributes, small datasets and lists, by the names that a profile would use.</summary>
    public List<(string Name, StoredValue Value)> Values { get; } = [];

    private static void Attempt(Action read)
    {
        try
        {
            read();
        }
        catch (BadInputException)
        {
            // It is refused with its reason if the profile ever names it.
        }
    }

    private void AddValues(Hdf5Node node, string path)
    {
        Attempt(() =>
        {
            if (node.Array is { } array
                && (array.Length <= LongestValue || (array.Length <= LongestList && array.Shape.Contains(array.Length))))
            {
                Values.Add((node.Path, Hdf5Values.Read(array, path)));
            }
        });
        foreach (string name in node.AttributeNames.Take(MostValues))
        {
            Attempt(() => Values.Add((node.Path == "/" ? name : $"{node.Path}@{name}", node.Attribute(name)!)));
        }
    }
}
