using System.Text;
using FtirCube.Text;

namespace FtirCube.Tests.Text;

public class TextFileTests
{
    private const string Sample = "µm;25 °C\n7.5;0.25\n";

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, false)]
    [InlineData(1200, true)]
    [InlineData(1201, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(12001, true)]
    [InlineData(1252, false)]
    public void Every_encoding_and_line_end_gives_the_same_text(int codePage, bool mark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        foreach (string end in (string[])["\n", "\r\n", "\r", "\r\r\n"])
        {
            Assert.Equal(Sample,
                TextFile.Decode(encoding.GetBytes((mark ? "\uFEFF" : "") + Sample.Replace("\n", end) + "\x1A"), "sample"));
        }
    }

    [Fact]
    public void What_cannot_be_read_is_named_with_its_cause()
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["binary"], [0x89, 0x48, 0, 0, 0, 1, 2, 3, 0x44]);
        File.WriteAllBytes(scratch["large"], new byte[(1 << 20) + 1]);
        string Refusal(string path) => Assert.Throws<BadInputException>(() => TextFile.Read(path, 1 << 20)).Message;

        Assert.Contains("binary: not a text file", Refusal(scratch["binary"]));
        Assert.Contains("limit of 1 MB", Refusal(scratch["large"]));
        Assert.Contains("not found", Refusal(scratch["absent"]));
        Assert.Contains("folder", Refusal(scratch.Folder));
    }

    [Fact]
    public void Quoted_text_cannot_steer_a_terminal() => Assert.Equal("\"a [2Jb\"", TextFile.Quote("a\u001B[2Jb"));
}
