using FtirCube.Hdf5.Reading;

namespace FtirCube.Hdf5;

/// <summary>
/// A dataset as a listing shows it. <paramref name="Dimensions"/> and <paramref name="Units"/> are null if the file is silent.
/// </summary>
internal sealed record DatasetSummary(string Path, long[] Shape, string Type, bool IsNumeric, string[]? Dimensions, string? Units)
{
    public long Length => Dataspace.Product(Shape);

    public static IEnumerable<DatasetSummary> AllOf(Hdf5File file)
    {
        foreach (var (path, item) in file.Root.Descendants())
        {
            if (item.Dataset is { } dataset)
            {
                string? units = item.Attribute("units")?.ToString();
                yield return new(
                    path, dataset.Shape, dataset.Type.Name, dataset.Type.Number is not null, dataset.DimensionNames(), units);
            }
        }
    }
}
