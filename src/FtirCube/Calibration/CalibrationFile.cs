using System.Globalization;
using System.Runtime.InteropServices;
using FtirCube.Corrections;
using FtirCube.Hdf5;
using FtirCube.Kernels;
using FtirCube.Kernels.Calibration;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>
/// A calibration in HDF5. The coefficients outweigh a cube, so they are stored exactly as the kernels read them, and used
/// straight from the mapped file.
/// </summary>
internal static class CalibrationFile
{
    public const string ResponsivityUnits = "counts/(cm-1) per mW/(m2 sr cm-1)";

    public static FileFormat Format { get; } = new("calibration", 1);

    public static void Write(RadiometricCalibration calibration, string path)
    {
        var known = calibration.Description;
        using var writer = new CalibrationWriter(
            path, known.Instrument, known.Grid, [.. calibration.Sweeps.Keys.Order()], known.Provenance);
        foreach (var (direction, sweep) in calibration.Sweeps)
        {
            writer.Write(new(direction, 0, sweep));
        }
        writer.Commit(known);
    }

    public static RadiometricCalibration Open(string path)
    {
        var input = Hdf5Input.Open(path, Format);
        try
        {
            var known = ReadDescription(input);
            return new(known, MapSweeps(input, known), input) { Name = path };
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    private static ViewFit[] ReadViews(Hdf5Input input)
    {
        string[] names = input.ReadTexts("view");
        return [.. names.Select((name, view) =>
        {
            double At(string column) => input.Read<double>(column, names.Length)[view];
            double? Optional(string column) => double.IsNaN(At(column)) ? null : At(column);
            return new ViewFit(
                new(name, At("blackbody_temperature"), At("blackbody_emissivity"), Optional("ambient_temperature"),
                    Optional("instrument_temperature")),
                (int)At("scans"), new(At("fitted_error_percent"), At("fitted_error_k")),
                new(At("left_out_error_percent"), At("left_out_error_k")));
        })];
    }

    private static CalibrationDescription ReadDescription(Hdf5Input input)
    {
        var attributes = input.Attributes;
        if (input.Shape("quality") is not [> 0 and var height, > 0 and var width]
            || attributes.Numbers("fit_covariance") is not [_, _, _] covariance)
        {
            throw GridAttributes.Damaged(input);
        }
        var grid = GridAttributes.Read(input, attributes.Integer("samples"));
        float[] Map(string name) => input.Read<float>(name, height, width);
        double[] Spectrum(string name) => input.Read<double>(name, grid.Channels);
        return new()
        {
            Instrument = new(height, width, attributes.Integer("samples"), grid.Scale, grid.Geometry),
            IsSplit = attributes.OptionalNumber("sweeps_per_record") == 2,
            Grid = grid,
            Method = Names.Parse<CalibrationMethod>(attributes.Text("method"), input.Path),
            Housing = new(attributes.Text("offset_model") == "housing",
                attributes.OptionalNumbers("instrument_temperature_range_k") is [var low, var high] ? (low, high) : null),
            Time = DateTimeOffset.TryParseExact(attributes.OptionalText("time"), "O", CultureInfo.InvariantCulture, default,
                out var time) ? time : null,
            Nonlinearity = attributes.Number("nonlinearity"),
            Quality = [.. MemoryMarshal.Cast<ushort, PixelQuality>(input.Read<ushort>("quality", height, width))],
            Summary = new(
                Map("responsivity_map"), Map("inverse_responsivity_map"), Map("emittance_map"), Map("noise_map"),
                Spectrum("responsivity"), Spectrum("emittance"), Spectrum("noise_spectrum")),
            Covariance = covariance,
            Views = ReadViews(input),
            Corrections = input.ReadCorrections(),
            Provenance = input.Provenance,
            Warnings = input.ReadWarnings(),
        };
    }

    private static unsafe Dictionary<Direction, SweepCalibration> MapSweeps(Hdf5Input input, CalibrationDescription known)
    {
        string[] directions = input.ReadTexts("direction");
        int pixels = known.Quality.Length, blocks = PixelField.BlocksFor(pixels), channels = known.Grid.Channels;
        int terms = known.Method == CalibrationMethod.Real ? input.Read<int>("term").Length : 0;
        float* coefficients = input.Map<float>(
            "coefficients", directions.Length, blocks, channels, Coefficient.Rows, PixelField.BlockPixels);
        float* phases = terms > 0 ? input.Map<float>("reference_phase", directions.Length, blocks, terms, PixelField.BlockPixels) : null;
        PixelField Part(float* all, int index, int rows) =>
            new(pixels, rows, new ForeignMemory((nint)(all + (long)index * blocks * rows * PixelField.BlockPixels), null));

        var sweeps = new Dictionary<Direction, SweepCalibration>();
        for (int index = 0; index < directions.Length; index++)
        {
            sweeps[Names.Parse<Direction>(directions[index], input.Path)] =
                new(Part(coefficients, index, Coefficient.Rows * channels), terms > 0 ? Part(phases, index, terms) : null);
        }
        return sweeps;
    }
}
