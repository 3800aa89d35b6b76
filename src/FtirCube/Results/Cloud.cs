using FtirCube.Detection;

namespace FtirCube.Results;

/// <summary>A connected region in which one gas was detected.</summary>
public sealed record Cloud
{
    private readonly Odds candidates = new([]);

    internal Cloud()
    {
    }

    /// <summary>The name of the gas.</summary>
    public string Substance { get; internal init; } = "";

    /// <summary>The number of pixels.</summary>
    public int Pixels { get; internal init; }

    /// <summary>The y of the centroid, which is weighted by column where there is one.</summary>
    public double CentroidY { get; internal init; }

    /// <summary>The x of the centroid.</summary>
    public double CentroidX { get; internal init; }

    /// <summary>The angular width. Null without the pixels' angle.</summary>
    public double? WidthMrad { get; internal init; }

    /// <summary>The angular height. Null without the pixels' angle.</summary>
    public double? HeightMrad { get; internal init; }

    /// <summary>The highest column in ppm*m. Null if the reference gives no amount.</summary>
    public double? PeakColumnPpmM { get; internal init; }

    /// <summary>The mean column in ppm*m. Null if the reference gives no amount.</summary>
    public double? MeanColumnPpmM { get; internal init; }

    /// <summary>The highest score, in standard deviations of gas-free pixels.</summary>
    public double ConfidenceSigma { get; internal init; }

    /// <summary>The width in metres. Null without a distance or a map.</summary>
    public double? WidthM { get; internal init; }

    /// <summary>The height in metres. Null without a distance or a map.</summary>
    public double? HeightM { get; internal init; }

    /// <summary>The mass of gas in the detected pixels. It needs a distance or a map, columns, and a molar mass.</summary>
    public double? MassKg { get; internal init; }

    /// <summary>One standard deviation of <see cref="MassKg"/>.</summary>
    public double? MassUncertaintyKg { get; internal init; }

    /// <summary>Whether the cloud reaches the edge of the frame, so that its size and mass are lower bounds.</summary>
    public bool TouchesEdge { get; internal init; }

    /// <summary>Whether the gas is warmer than the air, as the spectra show or the user said.</summary>
    public bool WarmerThanAir { get; internal init; }

    /// <summary>The temperature that the columns rest on. Null where it is unknown, and in transmission.</summary>
    public double? GasTemperatureK { get; internal init; }

    /// <summary>Where that temperature comes from.</summary>
    public GasTemperatureSource GasTemperatureSource { get; internal init; }

    /// <summary>Where several gases fit about equally well: each with its probability, the likeliest first. Otherwise empty.</summary>
    public IReadOnlyList<GasOdds> Candidates { get => candidates.Items; internal init => candidates = new(value); }

    /// <summary>Lets clouds with equal lists be equal.</summary>
    private sealed record Odds(IReadOnlyList<GasOdds> Items)
    {
        public bool Equals(Odds? other) => other is not null && Items.SequenceEqual(other.Items);

        public override int GetHashCode() => Items.Count;
    }
}
