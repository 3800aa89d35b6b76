using System.CommandLine;
using FtirCube.Reports;
using FtirCube.Text;

namespace FtirCube.Cli.Options;

/// <summary>The options that lay a photograph under the clouds.</summary>
internal sealed class PhotoOptionSet
{
    private readonly Option<string> photo = new("--photo")
    {
        Description = "A photograph of the scene, to lie under the clouds in the report.",
        HelpName = "FILE",
    };

    private readonly Option<string> area = new("--photo-area")
    {
        Description = "The part of the photograph that the instrument sees, in the photograph's pixels. Default: all of it.",
        HelpName = "LEFT,TOP,RIGHT,BOTTOM",
    };

    public PhotoOptionSet(Command command) => Array.ForEach([photo, area], command.Add);

    public Photograph? Read(ParseResult parsed)
    {
        double[]? edges = parsed.GetValue(area)?.Split(',')
            .Select(part => NumberText.TryParse(part, out double edge) ? edge : double.NaN).ToArray();
        if (edges is not null && (edges.Length != 4 || !Array.TrueForAll(edges, edge => Math.Abs(edge) < 1e6)))
        {
            throw new BadInputException($"{area.Name} {parsed.GetValue(area)}: this is not {area.HelpName}. Give four numbers.");
        }
        return parsed.GetValue(photo) is { } path
            ? Photograph.Open(path, edges is [var left, var top, var right, var bottom] ? (left, top, right, bottom) : null)
            : edges is null ? null : throw new BadInputException(area.Name, $"it needs {photo.Name}.", "Add that, or leave this out.");
    }
}
