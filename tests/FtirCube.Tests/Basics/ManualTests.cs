using System.Text.RegularExpressions;

namespace FtirCube.Tests.Basics;

public partial class ManualTests
{
    private static readonly string[] Pages =
    [
        .. Directory.GetFiles(Machine.Repository, "*.md"),
        Path.Combine(Machine.Repository, "samples", "README.md"),
        .. Directory.GetFiles(Path.Combine(Machine.Repository, "docs"), "*.md", SearchOption.AllDirectories),
        .. Directory.GetFiles(Path.Combine(Machine.Repository, "data"), "*.md", SearchOption.AllDirectories),
    ];

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        var links = Pages.SelectMany(page => Link().Matches(File.ReadAllText(page)).Select(link => (Page: page, Link: link))).ToList();
        string[] broken = [.. links.Where(one => !Leads(one.Page, one.Link)).Select(one => $"{one.Page}: {one.Link}")];

        Assert.NotEmpty(links);
        Assert.True(broken is [], string.Join('\n', broken));
    }

    [Fact]
    public void Every_example_uses_only_options_of_its_command()
    {
        var examples = Pages.SelectMany(page => Example().Matches(File.ReadAllText(page).Replace("\\\n", ""))).ToList();
        Assert.NotEmpty(examples);
        foreach (var ofCommand in examples.GroupBy(example => example.Groups["command"].Value))
        {
            var known = OptionsIn(Tool.Run([.. ofCommand.Key.Split(' '), "--help"]));
            Assert.All(ofCommand, example => Assert.Empty(OptionsIn(example.Value).Except(known)));
        }
    }

    private static string[] OptionsIn(string text) => [.. Option().Matches(text).Select(option => option.Value)];

    private static bool Leads(string page, Match link)
    {
        var (file, anchor) = (link.Groups["file"].Value, link.Groups["anchor"].Value);
        string target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page), file);
        return Path.Exists(target)
            && (anchor == "" || File.ReadLines(target).Any(line => line.StartsWith('#') && AnchorOf(line) == anchor));
    }

    private static string AnchorOf(string heading) => string.Concat(heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-')
        .Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_'));

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#\s]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"(?m)^ftircube (?<command>(characterize|library) [a-z-]+|bench compare|[a-z]+)[^#\n]*")]
    private static partial Regex Example();

    [GeneratedRegex(@"(?<=\s)--[a-z-]+")]
    private static partial Regex Option();
}
