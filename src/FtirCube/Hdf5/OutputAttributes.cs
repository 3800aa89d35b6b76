namespace FtirCube.Hdf5;

/// <summary>The attributes of an output or of one of its variables. A null value is left out.</summary>
internal sealed class OutputAttributes
{
    /// <summary>An attribute must fit into 64 KiB. Longer lists belong in variables; a text may have any length.</summary>
    public const int MaxListLength = 4000;

    private readonly OrderedDictionary<string, object> values = [];

    internal IEnumerable<KeyValuePair<string, object>> All => values;

    public void Set(string name, string? text) => Put(name, text);

    public void Set(string name, double? number) => Put(name, number);

    public void Set(string name, long integer) => Put(name, integer);

    public void Set(string name, double[]? numbers) => Put(name, numbers);

    public void Set(string name, int[]? integers) => Put(name, integers);

    public void Set(string name, string[]? texts) => Put(name, texts);

    private void Put(string name, object? value)
    {
        if (value is Array list)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(list.Length, MaxListLength, name);
        }
        if (value is not null)
        {
            values[name] = value;
        }
    }
}
