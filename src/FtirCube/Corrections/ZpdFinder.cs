namespace FtirCube.Corrections;

/// <summary>A scan with the sample of its zero path difference, counted in the forward direction.</summary>
/// <param name="Slipped">Whether that differs from what the cube says.</param>
internal sealed record AlignedScan(int Index, Direction Direction, double Zpd, bool Slipped);

/// <summary>Gives each scan one ZPD for all its pixels, from the interferograms alone.</summary>
internal static class ZpdFinder
{
    /// <summary>Two scans of one view are at least this alike, unless noise hides their fringes.</summary>
    public const double Alike = 0.9;

    /// <summary>
    /// For one cube by itself: each scan's peak or, where the cube has a <c>zpd_index</c>, that index for the scans that agree
    /// best with the others, and the same place in the fringes for the rest.
    /// </summary>
    public static AlignedScan[] Within(CorrectedCube corrected)
    {
        if (corrected.Cube.Attributes.ZpdIndex is not { } stated)
        {
            return [.. corrected.Scans.Select(scan => new AlignedScan(scan.Index, scan.Direction, scan.Burst.Peak, false))];
        }
        var aligned = new List<AlignedScan>();
        foreach (var sweep in corrected.Scans.GroupBy(scan => scan.Direction))
        {
            var first = sweep.First().Burst;
            int[] shifts = [.. sweep.Select(scan => ShiftBetween(scan.Burst, first))];
            int usual = shifts.OrderByDescending(shift => shifts.AsSpan().Count(shift))
                .ThenBy(shift => Math.Abs(first.Peak + shift - stated)).First();
            aligned.AddRange(sweep.Select((scan, index) =>
                new AlignedScan(scan.Index, scan.Direction, stated + shifts[index] - usual, shifts[index] != usual)));
        }
        return [.. aligned.OrderBy(scan => scan.Index)];
    }

    /// <summary>Says so if a stated ZPD is farther from the centre burst than dispersion explains.</summary>
    public static IEnumerable<Warning> Caveats(CorrectedCube corrected, AlignedScan[] aligned)
    {
        const int Far = 32;
        return corrected.Scans.Zip(aligned)
            .Where(scan => scan.First.Burst.IsClear && Math.Abs(scan.First.Burst.Peak - scan.Second.Zpd) > Far).Take(1)
            .Select(scan => new Warning(WarningCode.ZpdDoubtful,
                $"{corrected.Cube.Name}: the centre burst of scan {scan.First.Index} is at sample {scan.First.Burst.Peak}, "
                + $"but ZPD is taken at {scan.Second.Zpd}. Check zpd_index and sweep."));
    }

    private static int ShiftBetween(Burst scan, Burst first) =>
        scan != first && scan.IsClear && first.IsClear && scan.ShiftFrom(first, sign: 1) is (var shift, > Alike, _) ? shift : 0;
}
