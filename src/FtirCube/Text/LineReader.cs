namespace FtirCube.Text;

/// <summary>Steps through decoded text without copying it, and counts lines for messages. A copy keeps its own place.</summary>
internal ref struct LineReader(ReadOnlySpan<char> text)
{
    /// <summary>The text after the current line.</summary>
    public ReadOnlySpan<char> Rest { get; private set; } = text;

    public ReadOnlySpan<char> Line { get; private set; }

    /// <summary>Of the current line, from 1.</summary>
    public int Number { get; private set; }

    public bool Next()
    {
        if (Rest.IsEmpty)
        {
            return false;
        }
        int end = Rest.IndexOf('\n');
        Line = end < 0 ? Rest : Rest[..end];
        Rest = end < 0 ? default : Rest[(end + 1)..];
        Number++;
        return true;
    }
}
