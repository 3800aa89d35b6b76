using System.Buffers;
using FtirCube.Kernels;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>The pixels that lie in a cloud of a gas.</summary>
internal sealed record Membership(int Gas, bool[] Pixels);

/// <summary>Fits background and gases to the pixels of a field, on a device, and keeps each pixel's latest estimates there.</summary>
internal sealed class PixelFit : IDisposable
{
    /// <summary>No pixel is believed to have less noise variance than this share of what the cube states.</summary>
    public const double LeastVariance = 0.1;

    /// <summary>The air's temperature is rarely known better, so the sign of a smaller contrast is in doubt.</summary>
    public const float LeastContrastK = 0.5f;

    private readonly Device device;
    private readonly PixelField radiance, estimates, misfit, kelvin;
    private readonly byte[]? lineClasses;
    private readonly double leastVariance;
    private readonly CancellationToken cancellation;

    /// <summary>Without <paramref name="lineClasses"/>, all pixels have the typical line shape.</summary>
    public PixelFit(
        Device device, PixelField radiance, FitTables tables, byte[]? lineClasses, double leastVariance, CancellationToken cancellation)
    {
        (this.device, this.radiance, Tables, this.leastVariance, this.cancellation) = (device, radiance, tables, leastVariance, cancellation);
        this.lineClasses = tables.Setting.References.Length > 1 ? lineClasses : null;
        estimates = ClearedField(Math.Max(1, ScoreGases.RowsPerGas * Setting.Gases));
        misfit = ClearedField(1);
        kelvin = ClearedField(1);
    }

    public FitTables Tables { get; }

    public Setting Setting => Tables.Setting;

    /// <summary>Fits some pixels anew, each with the gases whose clouds it lies in, and scores all other gases on what is left.</summary>
    public void Run(bool[] chosen, IReadOnlyList<Membership> clouds) => Run(chosen, clouds, null);

    /// <summary>Repeats the fit of a few pixels, and returns all its spectra.</summary>
    public FittedPixel[] Inspect(int[] pixels, IReadOnlyList<Membership> clouds)
    {
        int channels = Setting.Channels;
        float[] spectra = new float[pixels.Length * channels];
        radiance.CopyPixels(pixels, spectra);
        using var sample = Device.Host.CreateField(pixels.Length, channels);
        sample.Clear();
        for (int index = 0; index < pixels.Length; index++)
        {
            sample.SetPixel(index, spectra.AsSpan(index * channels, channels));
        }
        T[] Pick<T>(T[] map) => Array.ConvertAll(pixels, pixel => map[pixel]);
        using var fit = new PixelFit(Device.Host, sample, Tables, lineClasses is null ? null : Pick(lineClasses), leastVariance, cancellation);
        var layout = new FitLayout(new(pixels.Length), Tables);
        using var kept = fit.ClearedField(layout.All.Rows);
        fit.Run(Array.ConvertAll(pixels, _ => true), [.. clouds.Select(cloud => cloud with { Pixels = Pick(cloud.Pixels) })], kept);
        float[] rows = new float[kept.Rows];
        return [.. pixels.Select((pixel, index) =>
        {
            kept.CopyPixels([index], rows);
            return layout.Read(pixel, spectra[(index * channels)..((index + 1) * channels)], rows, Setting);
        })];
    }

    public GasEstimates Estimates(int gas) => new(estimates, gas);

    /// <summary>The root mean square of each pixel's contrast within a gas's bands, in K.</summary>
    public void CopyContrastK(int gas, Span<float> destination) =>
        estimates.CopyRow(gas * ScoreGases.RowsPerGas + ScoreGases.ContrastRow, destination);

    /// <summary>Each pixel's sum of squared, whitened residuals.</summary>
    public float[] Misfit() => misfit.Row(0);

    public float[] BackgroundTemperature() => kelvin.Row(0);

    public void Dispose()
    {
        estimates.Dispose();
        misfit.Dispose();
        kelvin.Dispose();
    }

    private PixelField ClearedField(int rows)
    {
        var field = device.CreateField(radiance.Pixels, rows);
        field.Clear();
        return field;
    }

    private void Run(bool[] chosen, IReadOnlyList<Membership> clouds, PixelField? kept)
    {
        using var choice = ClearedField(1 + clouds.Count);
        for (int cloud = 0; cloud < clouds.Count; cloud++)
        {
            SetChoice(choice, 1 + cloud, clouds[cloud].Pixels, null, 0);
        }
        foreach (int lineClass in lineClasses is null ? [Setting.LineWidths.Typical] : Enumerable.Range(0, Setting.References.Length))
        {
            if (SetChoice(choice, 0, chosen, lineClasses, lineClass))
            {
                device.Run(Program(choice, [.. clouds.Select(cloud => cloud.Gas)], lineClass, kept), null, cancellation);
            }
        }
    }

    /// <summary>Returns whether any pixel is chosen.</summary>
    private static bool SetChoice(PixelField choice, int row, bool[] chosen, byte[]? classes, int lineClass)
    {
        float[] values = ArrayPool<float>.Shared.Rent(chosen.Length);
        bool any = false;
        for (int pixel = 0; pixel < chosen.Length; pixel++)
        {
            bool picked = chosen[pixel] && (classes is null || classes[pixel] == lineClass);
            values[pixel] = picked ? 1 : 0;
            any |= picked;
        }
        choice.SetRow(row, values);
        ArrayPool<float>.Shared.Return(values);
        return any;
    }

    private KernelProgram Program(PixelField choice, int[] gases, int lineClass, PixelField? kept)
    {
        var program = new KernelProgram(radiance.Pixels);
        var rows = new FitLayout(program, Tables);
        var chosen = program.Reads(choice);
        var start = new RemoveMean
        {
            Chosen = chosen,
            Radiance = program.Reads(radiance),
            AirRadiance = program.Table(Setting.AirRadiance),
            InverseNoise = program.Table(Setting.Noise.InverseNoise),
            MeanContrast = program.Table(Tables.Background.MeanContrast),
            Whitening = program.Table(Setting.Noise.Filters),
            WhiteningOrder = Setting.Noise.Order,
            Contrast = program.Scratch(Setting.Channels),
            Residual = rows.Residual,
            Unknowns = rows.Unknowns,
        };
        var background = new RemoveBackground
        {
            Chosen = chosen,
            Projection = program.Table(Tables.Projection),
            Expansion = program.Table(Tables.Expansion),
            Shrinkage = program.Table(Tables.Background.Shrinkage),
            Weights = rows.Weights,
            Change = program.Scratch(RowAlgebra.Padded(rows.Weights.Rows)).Slice(0, rows.Weights.Rows),
            Residual = rows.Residual,
        };
        program.Add(start);
        program.Add(background);
        if (gases.Length > 0)
        {
            program.Add(Clouds(program, rows, start, background, gases, lineClass));
            program.Add(background);
        }
        program.Add(Scores(program, rows, chosen, lineClass));
        program.Add(new BrightnessTemperature
        {
            Chosen = chosen,
            Bands = program.Table(Tables.Bands),
            BandCount = Tables.BandCount,
            Weights = rows.Weights,
            Kelvin = program.Updates(kelvin),
        });
        if (kept is not null)
        {
            program.Add(new KeepRows { Chosen = chosen, Source = rows.All, Destination = program.Updates(kept) });
        }
        return program;
    }

    private FitClouds Clouds(KernelProgram program, FitLayout rows, RemoveMean start, RemoveBackground background, int[] gases, int lineClass) => new()
    {
        Chosen = start.Chosen,
        Gases = program.Table(gases),
        Absorptions = program.Table(gases.SelectMany(gas => Setting.References[lineClass][gas].TransmittanceTable).ToArray()),
        MeanContrast = start.MeanContrast,
        Contrasts = program.Table(Tables.Contrasts),
        Projection = background.Projection,
        Shrinkage = background.Shrinkage,
        Whitening = start.Whitening,
        WhiteningOrder = start.WhiteningOrder,
        Contrast = start.Contrast,
        Weights = rows.Weights,
        Residual = rows.Residual,
        FittedDepths = rows.Depths,
        FittedInformation = rows.Information,
        Work = program.Scratch(FitClouds.WorkRows(gases.Length, Setting.Channels, rows.Weights.Rows)),
    };

    private ScoreGases Scores(KernelProgram program, FitLayout rows, Field chosen, int lineClass)
    {
        var (layout, signatures) = Tables.Signatures(lineClass);
        return new()
        {
            Chosen = chosen,
            Layout = program.Table(layout),
            Signatures = program.Table(signatures),
            Weights = rows.Weights,
            Residual = rows.Residual,
            FittedDepths = rows.Depths,
            FittedInformation = rows.Information,
            DegreesOfFreedom = (float)Tables.DegreesOfFreedom,
            LeastVariance = (float)leastVariance,
            LeastContrastK = LeastContrastK,
            Estimates = program.Updates(estimates),
            Misfit = program.Updates(misfit),
        };
    }
}
