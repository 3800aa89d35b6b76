using FtirCube.Algebra;

namespace FtirCube.Detection;

/// <summary>One gas before one background, out to its faintest skirts.</summary>
/// <param name="Members">Places among the part's cells, in ascending order.</param>
/// <param name="Depths">For each of those.</param>
/// <param name="Signals">What the gas adds to each, in units of the cell's noise.</param>
/// <param name="Score">In standard deviations of the noise, for what no surface can explain of it.</param>
/// <param name="Significance">The same, if what is not the gas in its spectrum counts as noise.</param>
internal sealed record Footprint(
    int Gas, Part Part, double ExcessK, int[] Members, double[] Depths, double[] Signals, double Score, double Significance)
{
    private const double ClearSignal = 2;

    // A plume has an end if the first share of its part has less than the last share of its high depth.
    private const double FreeShare = 0.3, HighShare = 0.95, Faint = 0.035;

    public int[] Cells { get; } = Array.ConvertAll(Members, member => Part.Cells[member]);

    /// <summary>Cells that clearly show less than no gas. In a thick plume these are its core, which the filter has cancelled.</summary>
    public int[] Holes { get; init; } = [];

    /// <summary>The cells that show it clearly.</summary>
    public Membership Membership => new(Gas, [.. Cells.Where((_, place) => Signals[place] > ClearSignal)], ExcessK);

    /// <summary>Whether it thins out nowhere, so that its zero is not known.</summary>
    public bool IsWide => DepthAt(FreeShare) > Faint * HighDepth;

    public double HighDepth => DepthAt(HighShare);

    /// <summary>The cosine between the two pictures of signal.</summary>
    public double Likeness(Footprint other)
    {
        double shared = 0;
        for (int own = 0; own < Cells.Length; own++)
        {
            shared += Array.BinarySearch(other.Cells, Cells[own]) is >= 0 and var place ? Signals[own] * other.Signals[place] : 0;
        }

        return shared / Math.Sqrt(Vectors.Dot(Signals, Signals) * Vectors.Dot(other.Signals, other.Signals));
    }

    /// <summary>The depth that a share of the part's cells stay below.</summary>
    private double DepthAt(double share) => Quantiles.Of([.. Depths, .. new double[Part.Cells.Length - Depths.Length]], share);
}
