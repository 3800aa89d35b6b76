using System.Globalization;
using System.Text;

namespace FtirCube;

/// <summary>How values are spelt in options and files, whatever the user's locale.</summary>
internal static class Names
{
    public static string Of(double number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>In kebab case, such as blackman-harris-3.</summary>
    public static string Of(Enum value)
    {
        var name = new StringBuilder();
        foreach (char letter in value.ToString())
        {
            name.Append(name.Length > 0 && !char.IsLower(letter) ? "-" : "").Append(char.ToLowerInvariant(letter));
        }
        return name.ToString();
    }

    /// <param name="origin">The option or file that the name comes from.</param>
    public static T Parse<T>(string name, string origin)
        where T : struct, Enum
    {
        if (name.Length > 0 && char.IsLetter(name[0]) && !name.Contains(',', StringComparison.Ordinal)
            && Enum.TryParse(name.Replace("-", "", StringComparison.Ordinal), ignoreCase: true, out T value))
        {
            return value;
        }
        string[] known = [.. Enum.GetValues<T>().Select(each => Of(each))];
        throw new BadInputException(origin, $"'{name}' is unknown; did you mean {Spelling.Nearest(name, known)}?",
            $"Choose from {string.Join(", ", known)}.");
    }
}
