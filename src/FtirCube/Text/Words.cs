namespace FtirCube.Text;

/// <summary>Compares names and labels as people mean them.</summary>
internal static class Words
{
    /// <summary>Letters and digits in lower case, so that "Path Length", "path_length" and "PATHLENGTH" are one key.</summary>
    public static string Key(ReadOnlySpan<char> text)
    {
        char[] key = new char[text.Length];
        int length = 0;
        foreach (char letter in text)
        {
            if (char.IsLetterOrDigit(letter))
            {
                key[length++] = char.ToLowerInvariant(letter);
            }
        }
        return new(key, 0, length);
    }

    /// <summary>Whether the text has one of the words, in any case, with no letter on either side of it.</summary>
    public static bool Has(string text, params ReadOnlySpan<string> words)
    {
        foreach (string word in words)
        {
            for (int at = 0; (at = text.IndexOf(word, at, StringComparison.OrdinalIgnoreCase)) >= 0; at++)
            {
                int end = at + word.Length;
                if ((at == 0 || !char.IsLetter(text[at - 1])) && (end == text.Length || !char.IsLetter(text[end])))
                {
                    return true;
                }
            }
        }
        return false;
    }

    /// <summary>Whether the text has one of the pieces anywhere, in any case.</summary>
    public static bool HasPart(string text, params ReadOnlySpan<string> pieces)
    {
        foreach (string piece in pieces)
        {
            if (text.Contains(piece, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }
        return false;
    }
}
