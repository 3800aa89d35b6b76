using FtirCube.Reports;
using SkiaSharp;

namespace FtirCube.Tests.Reports;

public sealed class PhotographTests : IDisposable
{
    private readonly Scratch scratch = new();

    /// <summary>300 x 200 pixels of blue, with the upper left quarter red. The orientation is Exif's.</summary>
    internal static string Write(string path, byte orientation = 1)
    {
        using var bitmap = new SKBitmap(300, 200);
        bitmap.Erase(SKColors.Blue);
        bitmap.Erase(SKColors.Red, SKRectI.Create(150, 100));
        byte[] jpeg = bitmap.Encode(SKEncodedImageFormat.Jpeg, 95).ToArray();
        byte[] exif =
            [0xFF, 0xE1, 0, 34, .. "Exif\0\0MM\0*"u8, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0, 0, 0, 0, 0];
        File.WriteAllBytes(path, [.. jpeg[..2], .. exif, .. jpeg[2..]]);
        return path;
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1, 300, 10, 10)]
    [InlineData(3, 300, 290, 190)]
    [InlineData(6, 200, 190, 10)]
    [InlineData(8, 200, 10, 290)]
    public void A_phones_picture_is_turned_upright(byte orientation, int width, int redX, int redY)
    {
        using var shown = SKBitmap.Decode(Photograph.Open(Write(scratch["a.jpg"], orientation)).Jpeg);

        Assert.Equal(width, shown.Width);
        Assert.InRange(shown.GetPixel(redX, redY).Red, 240, 255);
    }

    [Fact]
    public void The_area_is_cut_out_and_lies_under_the_picture_of_all_clouds()
    {
        var photo = Photograph.Open(Write(scratch["a.jpg"]), (0, 0, 120, 90));
        using var scene = new DrawnScene(24, 32) { Found = 1 }.Build();
        SceneReport.Write(scene, scratch.Folder, photo);

        Assert.All(new Picture(scratch["clouds.png"]).Block(22, 30, 24, 32), colour => Assert.True(colour is { Red: > 240, Blue: < 15 }));
        Assert.Empty(photo.Caveats(24, 32));
        Assert.Contains("`area`", Assert.Single(photo.Caveats(32, 32)).Text);
    }

    [Fact]
    public void What_is_no_picture_or_no_part_of_it_is_refused()
    {
        File.WriteAllBytes(scratch["cut.jpg"], File.ReadAllBytes(Write(scratch["a.jpg"]))[..700]);
        File.WriteAllText(scratch["empty.jpg"], "");

        Assert.All((string[])["cut.jpg", "empty.jpg", "absent.jpg"], name =>
            Assert.Contains(name, Assert.Throws<BadInputException>(() => Photograph.Open(scratch[name])).Message));
        Assert.Throws<BadInputException>(() => Photograph.Open(scratch["a.jpg"], (400, 0, 500, 100)));
        Assert.Throws<BadInputException>(() => Photograph.Open(scratch["a.jpg"], (100, 0, 50, 100)));
    }
}
