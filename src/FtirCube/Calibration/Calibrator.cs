using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>A blackbody cube, ready to be transformed.</summary>
internal sealed record BlackbodyView(Blackbody Source, CorrectedCube Corrected, AlignedScan[] Scans)
{
    public AlignedScan[] ScansIn(Direction direction) => Array.FindAll(Scans, scan => scan.Direction == direction);
}

/// <summary>Checks and aligns blackbody views, fits each sweep direction to them, and judges the outcome.</summary>
internal sealed class Calibrator
{
    private const int LeastChannels = 8;
    private const double LeastSpreadK = 0.5;
    private const double AdvisedSpreadK = 5;

    private readonly CalibrationOptions options;
    private readonly CancellationToken cancellation;
    private readonly List<Warning> warnings = [];
    private readonly Dictionary<string, string> inputs;
    private readonly InstrumentMatch instrument;
    private readonly SpectralGrid grid;
    private readonly Housing housing;
    private readonly Direction[] directions;
    private readonly SweepFitter fitter;

    // The hottest first: the others take their ZPD and their sign from it.
    private readonly BlackbodyView[] views;

    public Calibrator(IReadOnlyList<Cube> cubes, CalibrationOptions options, CancellationToken cancellation)
    {
        (this.options, this.cancellation) = (options, cancellation);
        cubes = [.. cubes.OrderByDescending(cube => Blackbody.Of(cube).TemperatureK)];
        Blackbody[] sources = [.. cubes.Select(Blackbody.Of)];
        CheckSpread(sources);
        inputs = InputNames.Of(cubes, index => $"blackbody_{index}");
        instrument = InstrumentMatch.Of(cubes[0]);
        foreach (var cube in cubes)
        {
            instrument.Require(InstrumentMatch.Of(cube), cube.Name, $"the other calibration view {cubes[0].Name}");
        }

        var bandPerCm = SpectralGrid.BandOf(cubes[0], options.Spectral);
        var band = SpectralGrid.Locate(cubes[0], bandPerCm);
        var corrected = CorrectedCube.Alike(cubes, _ => band, options.Spectral.Corrections, cancellation);
        var aligner = new BlackbodyAligner(sources[0], corrected[0], (bandPerCm.Low + bandPerCm.High) / 2,
            options.Method == CalibrationMethod.Complex ? warnings : []);
        views = [.. sources.Zip(corrected, (source, view) => new BlackbodyView(source, view, aligner.Align(source, view)))];
        grid = SpectralGrid.For(
            corrected[0].Cube, options.Spectral,
            [.. views.SelectMany(view => view.Scans).Select(scan => (scan.Zpd, corrected[0].Cube.Shape.Samples))]);
        if (grid.Channels < LeastChannels)
        {
            throw new BadInputException(
                cubes[0].Name, $"the band has only {grid.Channels} channels.",
                $"Widen {OptionName.Band}, or raise {OptionName.FftLength}.");
        }
        if (options.Method == CalibrationMethod.Magnitude && grid.ShortSideSamples is not null)
        {
            throw new BadInputException(
                cubes[0].Name, "a single-sided scan has no magnitude.",
                $"Use {OptionName.ComplexMethod}, or a shorter {OptionName.MaxOpd}.");
        }
        warnings.AddRange(corrected.SelectMany(view => view.Warnings));
        warnings.AddRange(views.SelectMany(view => ZpdFinder.Caveats(view.Corrected, view.Scans)));
        warnings.AddRange(DistortionRemoval.Caveats(grid));
        housing = Housing.Choose(sources, MiddleWavenumber, warnings);
        directions = Array.FindAll(Enum.GetValues<Direction>(), CanFit);
        fitter = directions is not [] ? new(views, grid, housing, options) : throw new BadInputException(
            views[0].Source.Name, "no other temperature was viewed in the same sweep direction.", "Check the attribute sweep.");
    }

    private double MiddleWavenumber => grid.Wavenumbers[grid.Channels / 2];

    public RadiometricCalibration Fit(Device device, IEnumerable<Warning> deviceWarnings, IProgress<double>? progress)
    {
        using var fit = new BandedFit(views, grid, fitter, directions, device);
        var sweeps = new Dictionary<Direction, SweepCalibration>();
        try
        {
            foreach (var band in fit.Fit([(0, fit.Pixels)], progress, cancellation))
            {
                sweeps[band.Direction] = band.Sweep;

                // It must outlast a GPU's failure.
                band.Sweep.Coefficients.PrepareHost(Access.Read);
                band.Sweep.ReferencePhase?.PrepareHost(Access.Read);
            }
            return new(Describe(fit, device, deviceWarnings), sweeps);
        }
        catch
        {
            sweeps.Values.ToList().ForEach(sweep => sweep.Dispose());
            throw;
        }
    }

    /// <summary>Writes each band of pixels while the next is fitted.</summary>
    /// <param name="writeBeside">Writes whatever must exist before the file appears.</param>
    public CalibrationDescription FitToFile(
        string path, Action<CalibrationDescription> writeBeside, Device device, IEnumerable<Warning> deviceWarnings,
        IProgress<double>? progress)
    {
        using var fit = new BandedFit(views, grid, fitter, directions, device);
        using var writer = new CalibrationWriter(path, instrument, grid, directions, Provenance(device));
        PixelBands.WriteBehind(fit.Fit(fit.AffordableBands, progress, cancellation), writer.Write);
        var description = Describe(fit, device, deviceWarnings);
        writeBeside(description);
        writer.Commit(description);
        return description;
    }

    private static double SpreadK(IEnumerable<Blackbody> sources) =>
        sources.Select(source => source.TemperatureK).Order().ToArray() is [var coldest, .., var hottest] ? hottest - coldest : 0;

    private bool CanFit(Direction direction) =>
        SpreadK(views.Where(view => view.ScansIn(direction) is not []).Select(view => view.Source)) >= LeastSpreadK;

    private void CheckSpread(Blackbody[] sources)
    {
        if (SpreadK(sources) < LeastSpreadK)
        {
            throw new BadInputException(
                sources is [] ? "calibration" : string.Join(", ", sources.Select(source => source.Name)),
                "a calibration needs blackbodies at two temperatures, but blackbody_temperature_k is "
                    + $"{string.Join(" and ", sources.Select(source => Names.Of(source.TemperatureK)))}.",
                "Add a view that is at least 10 K warmer or colder.");
        }
        if (SpreadK(sources) < AdvisedSpreadK)
        {
            warnings.Add(new(WarningCode.BlackbodiesTooAlike,
                $"The blackbodies differ by only {SpreadK(sources):0.0} K, so the calibration will be noisy."));
        }
    }

    private CalibrationDescription Describe(BandedFit fit, Device device, IEnumerable<Warning> deviceWarnings)
    {
        var fits = new LeaveOneOut(views, grid, housing, fitter).Judge(directions);
        var used = Array.FindAll(fit.Views, view => view.Assessment.Scans > 0);
        var quality = new PixelQuality[instrument.Height * instrument.Width];
        List<CorrectionRecord> records = [];
        foreach (var (cube, assessment) in used)
        {
            var flags = assessment.Flags();
            records.AddRange(cube.Records(assessment, flags, views.First(view => view.Corrected == cube.Corrected).Scans));
            quality = Cores.MapPixels(flags.Length, pixel => quality[pixel] | flags[pixel]);
        }

        var summary = CalibrationSummary.Of(fit.Digest, quality, used[0].Cube.SpectralNoise(used[0].Assessment));
        summary.FlagDead(quality, options.Spectral.Corrections);
        QualityRules.RequireUsable(quality, string.Join(", ", views.Select(view => view.Source.Name)), warnings);

        DateTimeOffset?[] times = Array.ConvertAll(views, view => view.Corrected.Cube.Attributes.Time);
        return new()
        {
            Instrument = instrument,
            IsSplit = views[0].Corrected.IsSplit,
            Grid = grid,
            Method = options.Method,
            Housing = housing,
            Time = times.Contains(null) ? null
                : times[0] + TimeSpan.FromSeconds(times.Average(time => (time - times[0])!.Value.TotalSeconds)),
            Nonlinearity = views[0].Corrected.Cube.Attributes.Nonlinearity?.Average() ?? 0,
            Quality = quality,
            Summary = summary,
            Covariance = new ViewWeights([.. views.Select(view => view.Source)], [.. views.Select(view => view.Scans.Length)],
                housing, MiddleWavenumber).Covariance,
            Views = fits,
            Corrections = [.. records.GroupBy(record => record.Name, (name, all) =>
                new CorrectionRecord(name, all.Any(one => one.Ran), all.Max(one => one.Pixels), all.Sum(one => one.Scans)))],
            Provenance = Provenance(device),
            Warnings = [.. deviceWarnings, .. warnings.Distinct(), .. summary.Caveats(grid.Wavenumbers, housing),
                .. LeaveOneOut.Caveats(fits)],
        };
    }

    private Provenance Provenance(Device device)
    {
        var settings = grid.Settings();
        (settings["method"], settings["device"]) = (Names.Of(options.Method), device.Backend);
        if (options.SmoothingPerCm is { } width)
        {
            settings["smooth"] = Names.Of(width);
        }
        return new(inputs, settings);
    }
}
