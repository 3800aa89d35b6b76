namespace FtirCube.Campaigns.Planning;

/// <summary>Which calibrations serve which scene.</summary>
internal sealed class CalibrationSchedule
{
    private readonly ILookup<string, PlannedCalibration> byInstrument;
    private readonly ILookup<(int, int), PlannedCalibration> byArray;

    /// <summary>Takes the cubes in order. <paramref name="plan"/> turns a set of views into a calibration.</summary>
    public CalibrationSchedule(
        IReadOnlyList<CampaignCube> cubes, Func<CampaignCube[], PlannedCalibration> plan, List<Warning> warnings)
    {
        PlannedCalibration[] all =
        [
            .. cubes.GroupBy(cube => cube.Instrument).SelectMany(instrument => BlackbodySets.Group([.. instrument], warnings))
                .Select(plan).OrderBy(calibration => calibration.Time),
        ];
        byInstrument = all.ToLookup(calibration => calibration.Views[0].Instrument);
        byArray = all.ToLookup(calibration => ArrayOf(calibration.Views[0]));
    }

    public bool IsEmpty => byInstrument.Count == 0;

    /// <summary>The calibration before the scene and the one after it, or the only one that there is.</summary>
    /// <exception cref="BadInputException">None fits, or several do and nothing tells them apart.</exception>
    public PlannedCalibration[] For(CampaignCube scene)
    {
        var candidates = byInstrument.Contains(scene.Instrument)
            ? byInstrument[scene.Instrument]
            : OfTheOnlyLikeInstrument(scene);
        PlannedCalibration?[] neighbours =
        [
            candidates.LastOrDefault(calibration => calibration.Time <= scene.Time),
            candidates.FirstOrDefault(calibration => calibration.Time > scene.Time),
        ];
        return neighbours is [null, null] ? [NearestByFolder(scene, candidates)]
            : neighbours[0]?.Time == scene.Time ? [neighbours[0]!]
            : [.. neighbours.OfType<PlannedCalibration>()];
    }

    private static (int, int) ArrayOf(CampaignCube cube) => (cube.Shape.Height, cube.Shape.Width);

    private static PlannedCalibration NearestByFolder(CampaignCube scene, IEnumerable<PlannedCalibration> candidates)
    {
        var nearest = candidates.GroupBy(calibration => calibration.Views[0].Ancestors().Intersect(scene.Ancestors()).Count())
            .MaxBy(group => group.Key)!.ToList();
        return nearest is [var only] ? only : throw new BadInputException(
            scene.Name, "several calibrations fit, and without the attribute time the right one is unknown.",
            $"Add the times, keep each scene in a folder with its blackbodies, or give {OptionName.CalibrationPaths}.");
    }

    /// <summary>Such a calibration either accepts the scene, or refuses it and names the difference.</summary>
    private IEnumerable<PlannedCalibration> OfTheOnlyLikeInstrument(CampaignCube scene) =>
        byArray[ArrayOf(scene)].DistinctBy(calibration => calibration.Views[0].Instrument).Count() == 1
            ? byArray[ArrayOf(scene)]
            : throw new BadInputException(
                scene.Name, $"there is no calibration for its instrument ({scene.Instrument}).",
                $"Add blackbody views at two temperatures, or give {OptionName.CalibrationPaths}.");
}
