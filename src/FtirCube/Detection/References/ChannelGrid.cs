using FtirCube.Cubes;
using FtirCube.Spectra;

namespace FtirCube.Detection;

/// <summary>A cube's channels and their response: all that a reference needs to know of the instrument.</summary>
/// <param name="Wavenumbers">Ascending, but not always evenly.</param>
internal sealed record ChannelGrid(double[] Wavenumbers, ChannelResponse Response)
{
    public int Channels => Wavenumbers.Length;

    /// <summary>The distance between independent channels, where they are closest. A padded transform has its channels closer.</summary>
    public double ResolutionPerCm { get; } = 0.5 / Response.Window?.MaxOpdCm ?? Response.WidthsPerCm!.Min();

    /// <summary>The usual distance between channels.</summary>
    public double SpacingPerCm { get; } = Wavenumbers.Length < 2 ? 1
        : Statistics.Median(Wavenumbers.Skip(1).Zip(Wavenumbers, (a, b) => a - b));

    public double FirstPerCm => Wavenumbers[0];

    public double LastPerCm => Wavenumbers[^1];

    public double this[int channel] => Wavenumbers[channel];

    public static ChannelGrid Of(SceneSpectra scene) => new(scene.Wavenumbers, scene.Response);

    /// <summary>The channels between two wavenumbers, which may be none.</summary>
    public (int First, int Count) Between(double lowPerCm, double highPerCm) =>
        (Wavenumbers.Count(wavenumber => wavenumber < lowPerCm), Wavenumbers.Count(at => at >= lowPerCm && at <= highPerCm));

    public double[] Tabulate(Func<double, double> function) => Array.ConvertAll(Wavenumbers, function.Invoke);

    public bool Equals(ChannelGrid? other) =>
        other is not null && Wavenumbers.AsSpan().SequenceEqual(other.Wavenumbers) && Response.Window == other.Response.Window
        && Response.WidthsPerCm.AsSpan().SequenceEqual(other.Response.WidthsPerCm);

    public override int GetHashCode() => HashCode.Combine(FirstPerCm, LastPerCm, Channels, Response.Window);
}
