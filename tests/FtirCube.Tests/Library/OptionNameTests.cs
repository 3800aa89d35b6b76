using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using FtirCube.Kernels;

namespace FtirCube.Tests.Library;

public partial class OptionNameTests
{
    // Only the command line reaches these.
    private static readonly string[] OfTheTool =
        ["Benchmarking", "Characterization", "Exchange", "Locating", "Simulation", "Slurm", "Shard.cs", "obj"];

    [Fact]
    public void Each_names_public_members_and_a_flag()
    {
        var types = typeof(OptionName).Assembly.GetExportedTypes().ToDictionary(type => type.Name);
        string help = Tool.Run("campaign", "--help") + Tool.Run("flux", "--help");

        Assert.All(OptionName.All, option =>
        {
            Assert.Contains($"--{option.Setting.Split(' ')[0]} ", help);
            Assert.All(
                Member().Matches(option.Member), name => Assert.NotEmpty(types[name.Groups[1].Value].GetMember(name.Groups[2].Value)));
        });
    }

    [Fact]
    public void No_message_that_a_program_can_get_names_a_flag()
    {
        var lines = from project in new[] { "FtirCube", "FtirCube.Reports" }
                    let folder = Path.Combine(Sources(), project)
                    from path in Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
                    where !Path.GetRelativePath(folder, path).Split(Path.DirectorySeparatorChar).Intersect(OfTheTool).Any()
                    from line in File.ReadLines(path)
                    where Flag().IsMatch(line)
                    select $"{Path.GetFileName(path)} needs an {nameof(OptionName)}: {line.Trim()}";

        Assert.Equal("", string.Join('\n', lines));
    }

    [Fact]
    public void A_spelling_holds_on_every_thread_of_the_work_and_ends_with_it()
    {
        string Slowly(int item)
        {
            Thread.Sleep(1);
            return OptionName.Band;
        }

        Assert.All(OptionName.Spelling(setting => $"/{setting}", () => Cores.Map(50, Slowly)), name => Assert.Equal("/band", name));
        Assert.All(Cores.Map(50, Slowly), name => Assert.Equal("SpectralOptions.BandPerCm", name));
    }

    private static string Sources([CallerFilePath] string here = "") => Path.GetFullPath("../../../../src", here);

    [GeneratedRegex(@"(\w+)\.(\w+)")]
    private static partial Regex Member();

    [GeneratedRegex("\"([^\"]*[ (])?--[a-z]")]
    private static partial Regex Flag();
}
