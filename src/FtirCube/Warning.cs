using System.Text.Json.Nodes;

namespace FtirCube;

/// <summary>Something that had to be assumed, or that makes a result less good than it looks.</summary>
public sealed record Warning
{
    internal Warning(WarningCode code, string text)
        : this(Names.Of(code), text)
    {
    }

    /// <summary>With a code from a file, which a later release may have written.</summary>
    internal Warning(string code, string text) => (Code, Text) = (code, text);

    /// <summary>Its kind, such as "calibration-old". It stays the same in later releases. The manual lists them all.</summary>
    public string Code { get; }

    /// <summary>The cause and the remedy, for people. The words may change.</summary>
    public string Text { get; internal init; }

    /// <summary>The <see cref="Text"/>.</summary>
    public override string ToString() => Text;

    /// <summary>The same, said of a file or a step.</summary>
    internal Warning About(string subject) => this with { Text = $"{subject}: {Text}" };
}

/// <summary>Warnings as texts and in JSON.</summary>
internal static class WarningLists
{
    private const string TextsKey = "warnings", CodedKey = "coded_warnings";

    public static string[] Texts(this IEnumerable<Warning> warnings) => [.. warnings.Select(warning => warning.Text)];

    public static JsonObject WithWarnings(this JsonObject document, IReadOnlyList<Warning> warnings)
    {
        document[TextsKey] = new JsonArray([.. warnings.Select(warning => (JsonNode)warning.Text)]);
        document[CodedKey] = new JsonArray([.. warnings.Select(one => new JsonObject { ["code"] = one.Code, ["text"] = one.Text })]);
        return document;
    }

    /// <exception cref="FormatException">The document has no sound list.</exception>
    public static Warning[] In(JsonNode document)
    {
        static string Text(JsonNode? node) => (string?)node ?? throw new FormatException("A warning is damaged.");
        return document[CodedKey] is JsonArray coded ? [.. coded.Select(one => new Warning(Text(one?["code"]), Text(one?["text"])))]
            : document[TextsKey] is JsonArray texts ? [.. texts.Select(text => new Warning(WarningCode.Uncoded, Text(text)))]
            : throw new FormatException("There is no list of warnings.");
    }
}
