using FtirCube.Hdf5;

namespace FtirCube.Cubes.Metadata;

internal sealed class CubeSettings(string path, Func<string, StoredValue?> inFile)
{
    public string Path => path;

    public List<string> Warnings { get; } = [];

    public Setting? Find(params string[] keys)
    {
        foreach (string key in keys)
        {
            if (inFile(key) is { } value)
            {
                return new(path, key, value);
            }
        }
        return null;
    }

    public Setting Require(params string[] keys) => Find(keys) ?? throw new BadInputException(
        path, $"the attribute {keys[0]} is missing.", "Add it, or give it in an instrument profile (--instrument).");
}
