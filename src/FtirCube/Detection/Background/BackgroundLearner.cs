using FtirCube.Algebra;
using FtirCube.Kernels;

namespace FtirCube.Detection;

/// <summary>
/// The stage "background" for a scene with statistics. Gas that is learnt as background is then missed, and a surface that is left out
/// looks like gas. So no cell is left out: learning and searching take turns, and each plume's gas is taken out of its cells.
/// </summary>
internal sealed class BackgroundLearner
{
    private readonly Cells cells;
    private readonly SceneConditions conditions;
    private readonly CancellationToken cancellation;
    private readonly Matrix white;
    private readonly Part[] parts;

    public BackgroundLearner(Cells cells, SceneConditions conditions, CancellationToken cancellation)
    {
        (this.cells, this.conditions, this.cancellation, white) = (cells, conditions, cancellation, cells.Whitened(conditions));
        parts = [.. SkyAndGround.Split(cells, conditions).Select((members, index) => new Part(index, members, cells))];
    }

    private Tuning Tuning => conditions.Tuning;

    public Backgrounds Learn()
    {
        var (learnt, removal) = Settle();
        Footprint[] plumes = removal.Plumes;
        var wide = new WideClouds(cells, white, parts, conditions, cancellation).TakeOut(learnt, Free(removal), plumes);
        if (wide.Any(cloud => cloud.IsTakenOut))
        {
            (learnt, removal) = Settle();
        }

        WideCloud[] even = Array.FindAll(wide, cloud => cloud.IsTakenOut);
        bool IsCovered(Part part) => even.Any(cloud => cloud.Background == part.Index);
        var filters = Cores.Map(parts.Length, own => new MatchedFilters(learnt[own], conditions));
        var (free, traits) = (Free(removal), cells.Traits(parts));
        plumes = [.. plumes.Union(removal.Plumes)];
        return new()
        {
            Method = parts.All(IsCovered) ? Backgrounds.FromShape : Backgrounds.FromScene,
            Filters = filters,
            Scales = ScoreScales.Measure(cells, traits, filters, free, conditions, cancellation),
            OfCell = traits.Backgrounds,
            FreeCells = [.. parts.Where(part => !IsCovered(part)).SelectMany(part => free[part.Index])],
            Clouds =
            [
                .. removal.Plumes.Where(plume => plume.Signals.Max() > Tuning.StrongSignal).Select(plume => plume.Membership),
                .. even.Select(cloud => new Membership(cloud.Gas, parts[cloud.Background].Cells, conditions.ExcessK)),
            ],
            Plumes = plumes,
            Expects = (gas, pixel) => wide.Any(cloud => cloud.Gas == gas)
                || plumes.Any(plume => plume.Gas == gas && Array.BinarySearch(plume.Cells, cells.Around(pixel)) >= 0),
            WideClouds = wide,
        };
    }

    /// <summary>The first rounds take out any likely plume, since a strong one shows its full significance only once it is out.</summary>
    private (Background[] Learnt, GasRemoval Removal) Settle()
    {
        var removal = new GasRemoval(cells, white, [], conditions);
        var learnt = new Background[parts.Length];
        Deviations Learn(Part part, double leftShare, double leastWeight)
        {
            var deviations = new Deviations(cells, removal.White, part.Cells, removal.Left(leftShare, 1 / leastWeight - 1));
            learnt[part.Index] = Background.Learn(deviations, conditions, learnt[part.Index]);
            return deviations;
        }

        for (int round = 1, rounds = Tuning.LearningRounds; round <= rounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            double significance = round < Tuning.LearningRounds ? Tuning.TentativeSignificance : Tuning.PlumeSignificance;
            Footprint[] Search(Part part)
            {
                var coordinates = new CellCoordinates(Learn(part, Tuning.LeftShare, 0), learnt[part.Index]);
                return new PlumeSearch(part, coordinates, removal.Plumes, conditions).Run(significance);
            }

            Footprint[] plumes = [.. Cores.Map(parts.Length, index => Search(parts[index])).SelectMany(own => own)];
            if (plumes is [] && removal.Plumes is [])
            {
                return (learnt, removal);
            }

            rounds += round == rounds && rounds < 2 * Tuning.LearningRounds && plumes.Any(plume => IsRough(plume, removal.Plumes)) ? 1 : 0;
            removal = new(cells, white, plumes, conditions, removal);
        }

        Cores.For(parts.Length, index => Learn(parts[index], Tuning.FinalLeftShare, Tuning.LeastFinalWeight));
        return (learnt, removal);
    }

    /// <summary>Whether a plume needs a further round: it is thick, or it is clear and was hidden or much different before.</summary>
    private bool IsRough(Footprint plume, Footprint[] earlier)
    {
        double before = Array.Find(earlier, own => own.Gas == plume.Gas && own.Part == plume.Part)?.Depths.Sum() ?? 0;
        return Vectors.Max(plume.Depths) > Tuning.ThickDepth
            || (plume.Significance >= Tuning.CertainSignificance && Math.Abs(before / plume.Depths.Sum() - 1) > Tuning.SettledShare);
    }

    /// <summary>For each part, its cells without gas.</summary>
    private int[][] Free(GasRemoval removal) =>
        Array.ConvertAll(parts, part => Array.FindAll(part.Cells, cell => removal.Signals[cell] < Tuning.FreeSignal));
}
