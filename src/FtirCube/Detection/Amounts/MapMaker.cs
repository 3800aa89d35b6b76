using System.Runtime.CompilerServices;
using FtirCube.Algebra;
using FtirCube.Kernels;
using FtirCube.Kernels.Detection;
using FtirCube.Substances;

namespace FtirCube.Detection;

/// <summary>The stage "quantify": draws the maps that users read, with columns in ppm*m, their uncertainties and limits.</summary>
internal sealed class MapMaker(PixelFit fit, Backgrounds backgrounds, SearchResult found, Finding[] clouds)
{
    private const int PixelsPerBatch = 1 << 20, LeastFreePixels = 32;

    // The best of several scores scatters less than each does, but less than this only by chance.
    private const float LeastSpread = 0.75f;

    // Pooled scores level off at about this many times the strong score.
    private const float Plateau = 1.2f;

    private readonly SceneConditions conditions = fit.Conditions;
    private readonly CloudSearch search = backgrounds.Search(fit.Conditions);
    private readonly double[] neededScores = new double[fit.Conditions.Gases.Length];
    private readonly Thresholds thresholds = backgrounds.Thresholds(
        fit.Conditions.Options.FalseAlarmRate, fit.Conditions, isLenient: fit.Conditions.IsTransmission);

    /// <param name="freePixels">Believed free of gas. Their scores give the zero and the unit of all.</param>
    public SubstanceMap[] Draw(int[] freePixels)
    {
        int pixels = fit.Traits.Count, gases = conditions.Gases.Length, batch = Math.Clamp(PixelsPerBatch / pixels, 1, Math.Max(1, gases));
        using PixelField errors = ContrastErrors(), drawn = fit.Device.CreateField(pixels, DrawMaps.Rows * batch);
        Cores.For(gases, 4, gas => neededScores[gas] = NeededScore(gas));
        List<SubstanceMap> maps = [];
        foreach (int[] some in Enumerable.Range(0, gases).Chunk(batch))
        {
            var program = new KernelProgram(pixels);
            program.Add(new DrawMaps
            {
                Estimates = program.ReadsAround(fit.Fields.Estimates),
                Traits = program.Reads(fit.Fields.Traits),
                ContrastErrors = program.Reads(errors),
                Gases = program.Table((double[])[.. some.SelectMany(Constants)]),
                FirstGas = some[0],
                DegreesOfFreedom = (float)backgrounds.DegreesOfFreedom,
                LeastContrastK = conditions.Tuning.LeastContrastK,
                AirErrorK = (float)conditions.Air.UncertaintyK,
                ImageHeight = fit.Traits.Height,
                ImageWidth = fit.Traits.Width,
                Roughness = fit.Traits.Width > 2 && fit.Traits.Height > 2 ? conditions.Tuning.Roughness : 1e6f,
                Unknown = float.NaN,
                Maps = program.Writes(drawn),
                Steps = some.Length,
            });
            fit.Run(program);
            maps.AddRange(Cores.Map(some.Length, index => Map(some[index], drawn, DrawMaps.Rows * index, freePixels)));
        }

        return [.. maps];
    }

    private bool HasAmount(int gas) =>
        conditions.Gases[gas].Substance.Amount != Amount.Unknown && (conditions.IsTransmission || !conditions.Air.IsAssumed);

    private IEnumerable<double> Constants(int gas)
    {
        var reference = conditions.Gases[gas];
        IEnumerable<double> OfBackground(int background)
        {
            int widest = backgrounds.Scales.Widths.Length - 1;
            double shared = (Math.Pow(backgrounds.Scales.Spread(widest, gas, background), 2) - 1) * Pooling.NoiseShares[widest];
            var hidden = backgrounds.WideClouds.Where(cloud => cloud.Gas == gas && cloud.Background == background);
            return [shared, hidden.Sum(cloud => cloud.DepthUncertainty * cloud.DepthUncertainty)];
        }

        double significance = backgrounds.Plumes.Where(plume => plume.Gas == gas).Max(plume => (double?)plume.Significance) ?? 1e9;
        double relative = Math.Pow(Tuning.StrengthUncertainty(reference.Substance.Amount), 2)
            + Math.Pow(conditions.Tuning.PartingError / significance, 2);
        return [1 / reference.DepthPerPpmM, relative, .. OfBackground(0),
            .. OfBackground(1), neededScores[gas]];
    }

    /// <summary>A single pixel must start a region and, unless the user's rate lets fainter ones through, pass its verification.</summary>
    private double NeededScore(int gas)
    {
        double[] shape = conditions.Gases[gas].Shape;
        double Needed(MatchedFilters filters) => Verifier.NeededScore(
            filters.Background.Cancelled(filters.Background.Signal(shape, filters.Background.Typical)), conditions,
            mayBeObject: backgrounds.OfCell is not null);
        return conditions.Options.FalseAlarmRate > conditions.Tuning.CandidateRate ? thresholds.Seed
            : Math.Max(thresholds.Seed, backgrounds.Filters.Max(Needed));
    }

    private PixelField ContrastErrors()
    {
        var errors = PixelField.Of(fit.Traits.Count, _ => (float)conditions.Air.UncertaintyK);
        double wavenumber = conditions.Grid[conditions.Channels / 2], airK = conditions.Air.Kelvin;

        // Where clouds overlap, the clearest one's temperature holds, as it did in the fit.
        foreach (var cloud in Enumerable.Reverse(clouds))
        {
            var (_, excessK, uncertaintyK) = cloud.Temperature;
            double steeper = Planck.RadiancePerKelvin(wavenumber, airK + excessK) / Planck.RadiancePerKelvin(wavenumber, airK);
            errors.Set(0, cloud.Region.Pixels, (float)Math.Min(1e6, double.Hypot(conditions.Air.UncertaintyK, steeper * uncertaintyK)));
        }

        return errors;
    }

    private SubstanceMap Map(int gas, PixelField drawn, int firstRow, int[] freePixels)
    {
        var reference = conditions.Gases[gas];
        var map = new SubstanceMap(reference.Substance.Name, fit.Traits.Count, found.Scores[gas])
        {
            Absorption = Vectors.Scaled(reference.Shape, reference.DepthPerPpmM),
            MolarMassGramsPerMole = reference.Substance.MolarMassGramsPerMole,
        };
        float[][] layers = [map.Correlation, map.Column, map.ColumnUncertainty, map.DetectionLimit];
        foreach (var (row, layer) in layers.Index())
        {
            new FieldRow(drawn, firstRow + row).CopyTo(0, layer);
        }

        int[] detected = [.. Regions(gas).SelectMany(Sharpened)];
        Finish(map, Scale(map, freePixels));
        Array.ForEach(detected, pixel => map.Detected[pixel] = !map.CannotSee[pixel] && fit.Traits.Backgrounds[pixel] >= 0);
        map.SharedRelativeUncertainty = Math.Max(
            Tuning.StrengthUncertainty(reference.Substance.Amount), SharedUncertainty(map, detected, neededScores[gas]));
        map.Notes = [.. clouds.Where(cloud => cloud.Gas == gas).Select(cloud => new CloudNote(
            cloud.Region.Pixels, cloud.Temperature,
            Array.ConvertAll(cloud.Odds, other => new GasOdds(conditions.Gases[other.Gas].Substance.Name, other.Probability))))];
        Array.ForEach(HasAmount(gas) ? [] : layers[1..], layer => Array.Fill(layer, float.NaN));
        return map;
    }

    /// <summary>Verified regions, and those too faint to be verified that the user's rate lets through.</summary>
    private IEnumerable<Candidate> Regions(int gas) => Candidates.Of(gas, found.Scores[gas], fit.Traits.Width, thresholds).Where(region =>
        clouds.Any(cloud => cloud.Gas == gas && Detection.Regions.Overlap(cloud.Region.Pixels, region.Pixels) > 0)
        || (region.Score < search.Thresholds.Seed
            && !found.Findings.Any(other => Array.BinarySearch(other.Region.Pixels, region.Peak) >= 0)));

    /// <summary>Pooling blurs a cloud's edge, which truly lies where the blur has fallen to half. Weak islands go too.</summary>
    private int[] Sharpened(Candidate region)
    {
        float edge = backgrounds.Scales.Widths.Length > 1 ? Math.Min(region.Score, Plateau * conditions.Tuning.StrongScore) / 2 : 0;
        float[] scores = found.Scores[region.Gas];
        bool[] unclaimed = new bool[scores.Length];
        Array.ForEach(region.Pixels, pixel => unclaimed[pixel] = scores[pixel] > edge);
        return [.. region.Pixels.Where(pixel => unclaimed[pixel] && scores[pixel] > 1.5f * edge)
            .SelectMany(seed => Detection.Regions.Claim(unclaimed, seed, fit.Traits.Width))];
    }

    private static (float Centre, float Spread) Scale(SubstanceMap map, int[] freePixels)
    {
        float[] scores = [.. freePixels.Where(pixel => !float.IsNaN(map.DetectionLimit[pixel])).Select(pixel => map.Score[pixel])];
        var (centre, spread) = scores.Length < LeastFreePixels ? (0, 1) : Quantiles.CentreAndSpread(scores);
        return (centre, Math.Max(LeastSpread, spread));
    }

    [MethodImpl(Compile.Hot)]
    private void Finish(SubstanceMap map, (float Centre, float Spread) scale)
    {
        sbyte[] behind = fit.Traits.Backgrounds;
        var (score, limit, correlation, cannotSee) = (map.Score, map.DetectionLimit, map.Correlation, map.CannotSee);
        for (int pixel = 0; pixel < behind.Length; pixel++)
        {
            cannotSee[pixel] = behind[pixel] >= 0 && float.IsNaN(limit[pixel]);
            score[pixel] = behind[pixel] < 0 ? correlation[pixel] = float.NaN : cannotSee[pixel] ? 0
                : (score[pixel] - scale.Centre) / scale.Spread;
        }
    }

    /// <summary>What is left of the columns' uncertainties without their noise, as a share of their sum.</summary>
    private static double SharedUncertainty(SubstanceMap map, int[] detected, double neededScore)
    {
        int[] known = Array.FindAll(detected, pixel => float.IsFinite(map.Column[pixel]));
        double Shared(int pixel) => Math.Pow(map.ColumnUncertainty[pixel], 2) - Math.Pow(map.DetectionLimit[pixel] / neededScore, 2);
        return known is [] ? 0
            : known.Sum(pixel => Math.Sqrt(Math.Max(0, Shared(pixel)))) / known.Sum(pixel => Math.Abs(map.Column[pixel]));
    }
}
