using FtirCube.Hdf5;
using FtirCube.Spectra;
using MathNet.Numerics;

namespace FtirCube.Simulation;

/// <summary>Stores what a survey's results should be compared with.</summary>
internal static class TruthFile
{
    public static FileFormat Format { get; } = new("truth", 1);

    public static void Write(string path, Survey survey, Provenance provenance)
    {
        var (model, scene) = (survey.Instrument, survey.Scene);
        using var file = new Hdf5Output(path, Format, provenance);
        file.Attributes.Set("scene", scene.Description);
        file.Attributes.Set("ambient_temperature_k", scene.AirK);
        file.Attributes.Set("focal_length_mm", model.FocalLengthMm);
        file.Attributes.Set("optical_axis_yx", [model.Axis.Y, model.Axis.X]);
        file.Attributes.Set("wavenumber_polynomial", model.WavenumberPolynomial?.ToArray());
        file.Attributes.Set("zpd_shifts", survey.Exposure.ZpdShifts.ToArray());
        var spoilt = survey.Exposure.DroppedFrames.Concat(survey.Exposure.RepeatedFrames);
        file.Attributes.Set("spoilt_scans", spoilt.Select(frame => frame.Scan).ToArray());
        file.AddDimension("y", model.Height);
        file.AddDimension("x", model.Width);
        if (scene.Gases.Count > 0)
        {
            file.AddCoordinate("substance", [.. scene.Gases.Select(layer => layer.Gas.Name)]);
            double[] columns = [.. scene.Gases.SelectMany(layer => layer.ColumnsPpmM(model.Height, model.Width))];
            file.Write<double>("column", columns, "ppm*m", "substance", "y", "x");
            double[] excesses = [.. scene.Gases.SelectMany(layer => layer.ExcessesK(model.Height, model.Width))];
            file.Write<double>("gas_temperature", Array.ConvertAll(excesses, excess => scene.AirK + excess), "K", "substance", "y", "x");
            WriteLeaks(file, survey);
        }
        file.Write<ushort>("quality", Array.ConvertAll(Quality(survey), flags => (ushort)flags), "1", "y", "x");
        WriteRadiance(file, survey);
        survey.Exposure.Shake?.WriteTo(file, model);
        file.Commit();
    }

    /// <summary>The drive's errors, as `characterize line-shape --drive` reads them.</summary>
    public static void WriteDrive(string path, InstrumentModel model)
    {
        var drive = model.Drive;
        string Row(double opd)
        {
            double Error(Func<double, double>? error) => error?.Invoke(opd) ?? 0;
            double tilt = Error(drive.TiltRadians), shear = Error(drive.ShearCm), sampling = Error(drive.SamplingErrorCm);
            return FormattableString.Invariant($"{opd:F6},{1e6 * tilt:F3},{1e4 * shear:F3},{1e7 * sampling:F2}\n");
        }
        double first = -model.StatedZpd * model.OpdStepCm;
        double[] places = Generate.LinearSpaced(model.Samples / 4 + 1, first, first + model.Samples * model.OpdStepCm);
        AtomicFile.WriteText(path, "opd_cm,tilt_urad,shear_um,sampling_error_nm\n" + string.Concat(places.Select(Row)));
    }

    /// <summary>The bit that names the fault that each pixel was given.</summary>
    public static PixelQuality[] Quality(Survey survey)
    {
        var (model, exposure) = (survey.Instrument, survey.Exposure);
        var quality = new PixelQuality[model.Shape.Pixels];
        void Mark(IEnumerable<int> pixels, PixelQuality flags) => pixels.ToList().ForEach(pixel => quality[pixel] |= flags);
        Mark(model.DeadPixels, PixelQuality.DoNotUse | PixelQuality.Dead);
        Mark(model.NoisyPixels, PixelQuality.DoNotUse | PixelQuality.Noisy);
        Mark(exposure.SaturatedPixels, PixelQuality.DoNotUse | PixelQuality.Saturated);
        Mark(exposure.NanPixels, PixelQuality.DoNotUse | PixelQuality.NotFinite);
        Mark(exposure.Spikes.Select(spike => spike.Pixel), PixelQuality.SpikeRepaired);
        if (exposure.Flicker is { } flicker)
        {
            Mark(flicker.Pixels ?? Enumerable.Range(0, quality.Length), PixelQuality.BrightnessCorrected);
        }
        return quality;
    }

    private static void WriteLeaks(Hdf5Output file, Survey survey)
    {
        if (survey.Scene.Gases.All(layer => layer is Leak))
        {
            void Write(string name, string units, Func<Leak, double?> value) =>
                file.Write<double>(name, [.. survey.Scene.Gases.Select(layer => value((Leak)layer) ?? double.NaN)], units, "substance");
            Write("rate", "kg/h", leak => leak.KgPerH);
            Write("speed", "m/s", leak => leak.WindMPerS);
            Write("source_y", "pixel", leak => leak.SourceIn(survey.Instrument).Y);
            Write("source_x", "pixel", leak => leak.SourceIn(survey.Instrument).X);
            file.Attributes.Set("distance_m", Site.DistanceM);
        }
    }

    /// <summary>
    /// The radiance before any line shape, on a lattice of up to 8 x 8 pixels: all of them would outweigh the cube.
    /// </summary>
    private static void WriteRadiance(Hdf5Output file, Survey survey)
    {
        const int Lattice = 8;
        var model = survey.Instrument;
        int[] Spread(int length) =>
            [.. Enumerable.Range(0, Lattice).Select(i => (2 * i + 1) * length / (2 * Lattice)).Distinct()];
        int[] rows = Spread(model.Height), columns = Spread(model.Width);
        var grid = new Passband(model).GridFor(survey.Scene);
        var spectrum = survey.Scene.Prepare(grid);
        file.AddCoordinate("wavenumber", grid.Wavenumbers, "cm-1");
        file.AddCoordinate("probe_y", Array.ConvertAll(rows, row => (double)row), "1");
        file.AddCoordinate("probe_x", Array.ConvertAll(columns, column => (double)column), "1");
        var variable = file.Reserve<double>("radiance", Planck.RadianceUnits, "probe_y", "probe_x", "wavenumber");
        double[] radiance = new double[grid.Wavenumbers.Length], scratch = new double[radiance.Length];
        foreach (var (probe, pixel) in rows.SelectMany(row => columns.Select(column => row * model.Width + column)).Index())
        {
            spectrum(pixel, radiance, scratch);
            variable.Write<double>((long)probe * radiance.Length, radiance);
        }
    }
}
