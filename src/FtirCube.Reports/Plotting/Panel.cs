using SkiaSharp;

namespace FtirCube.Reports.Plotting;

/// <summary>One chart in the grid of a picture.</summary>
internal abstract record Panel
{
    public string Title { get; init; } = "";

    /// <summary>The room that the panel needs below its title: less where several stand side by side.</summary>
    public abstract SKSizeI Size(bool compact);

    public abstract void Draw(Pen pen, SKRect area, bool compact);
}
