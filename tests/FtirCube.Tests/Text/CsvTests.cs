using System.Globalization;
using FtirCube.Text;

namespace FtirCube.Tests.Text;

public class CsvTests
{
    [Theory]
    [InlineData("ammonia", "ammonia")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("-2", "'-2")]
    [InlineData("a;=b", "\"a;=b\"")]
    [InlineData("1,3 \"x\"\n", "\"1,3 \"\"x\"\"\n\"")]
    public void Text_stays_text(string text, string expected) => Assert.Equal(expected, Csv.Cell(text));

    [Fact]
    public void Numbers_and_times_ignore_the_locale()
    {
        using var scratch = new Scratch();
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        (var before, CultureInfo.CurrentCulture) = (CultureInfo.CurrentCulture, commas);
        Csv.Write(scratch["t.csv"], ["a", "b", "c"],
            [[-1.5, double.NaN, new DateTimeOffset(2024, 1, 2, 4, 0, 0, TimeSpan.FromHours(1))]]);
        CultureInfo.CurrentCulture = before;

        Assert.Equal("a,b,c\n-1.5,,2024-01-02T03:00:00Z\n", File.ReadAllText(scratch["t.csv"]));
    }
}
