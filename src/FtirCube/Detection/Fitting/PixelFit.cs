using FtirCube.Kernels;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>The pixels that lie in a cloud of a gas.</summary>
internal sealed record Membership(int Gas, bool[] Pixels);

/// <summary>
/// Fits background and gases to the pixels of a field, on a device, and keeps each pixel's latest estimates there.
/// </summary>
internal sealed class PixelFit : IDisposable
{
    /// <summary>No pixel is believed to have less noise variance than this share of what the cube states.</summary>
    public const double LeastVariance = 0.1;

    /// <summary>The air's temperature is rarely known better, so the sign of a smaller contrast is in doubt.</summary>
    public const float LeastContrastK = 0.5f;

    private readonly Device device;
    private readonly FitFields fields;
    private readonly byte[]? lineClasses;
    private readonly double leastVariance;
    private readonly CancellationToken cancellation;

    /// <summary>Without <paramref name="lineClasses"/>, all pixels have the typical line shape.</summary>
    private PixelFit(
        Device device, PixelField radiance, FitTables tables, byte[]? lineClasses, double leastVariance, CancellationToken stop)
    {
        (this.device, Tables, this.leastVariance, cancellation) = (device, tables, leastVariance, stop);
        this.lineClasses = tables.Setting.References.Length > 1 ? lineClasses : null;
        int pixels = radiance.Pixels, rows = Math.Max(1, ScoreGases.RowsPerGas * Setting.Gases);
        fields = new(radiance, ClearedField(pixels, rows), ClearedField(pixels, 1), ClearedField(pixels, 1));
    }

    public FitTables Tables { get; }

    public Setting Setting => Tables.Setting;

    public static PixelFit OfPixels(Device device, PixelField radiance, FitTables tables, CancellationToken cancellation) =>
        new(device, radiance, tables, tables.Setting.LineWidths.Classes, LeastVariance, cancellation);

    /// <summary>For a field that <see cref="Cells.ToField"/> made.</summary>
    public static PixelFit OfCells(Cells cells, PixelField field, FitTables tables, CancellationToken cancellation) =>
        new(Device.Host, field, tables, null, LeastVariance / cells.Weights.Max(), cancellation);

    /// <summary>
    /// Fits some pixels anew, each with the gases whose clouds it lies in, and scores all other gases on what is left.
    /// </summary>
    public void Run(bool[] chosen, IReadOnlyList<Membership> clouds) => Run(chosen, clouds, null);

    /// <summary>Repeats the fit of a few pixels, and returns all its spectra.</summary>
    public FittedPixel[] Inspect(int[] pixels, IReadOnlyList<Membership> clouds)
    {
        using var sample = fields.Radiance.Pick(pixels);
        T[] Pick<T>(T[] map) => Array.ConvertAll(pixels, pixel => map[pixel]);
        byte[]? classes = lineClasses is null ? null : Pick(lineClasses);
        using var fit = new PixelFit(Device.Host, sample, Tables, classes, leastVariance, cancellation);
        var layout = new FitLayout(new(pixels.Length), Tables);
        using var kept = fit.ClearedField(pixels.Length, layout.All.Rows);
        bool[] all = Array.ConvertAll(pixels, _ => true);
        fit.Run(all, [.. clouds.Select(cloud => cloud with { Pixels = Pick(cloud.Pixels) })], kept);
        return Cores.Map(pixels.Length, index =>
        {
            float[] radiance = new float[sample.Rows], rows = new float[kept.Rows];
            sample.CopyPixels([index], radiance);
            kept.CopyPixels([index], rows);
            return layout.Read(pixels[index], radiance, rows, Setting);
        });
    }

    public GasEstimates Estimates(int gas) => new(fields.Estimates, gas);

    /// <summary>Each pixel's sum of squared, whitened residuals.</summary>
    public float[] Misfit() => fields.Misfit.Row(0);

    public FieldRow BackgroundTemperature() => new(fields.Kelvin, 0);

    public void Dispose()
    {
        fields.Estimates.Dispose();
        fields.Misfit.Dispose();
        fields.Kelvin.Dispose();
    }

    private PixelField ClearedField(int pixels, int rows)
    {
        var field = device.CreateField(pixels, rows);
        field.Clear();
        return field;
    }

    private void Run(bool[] chosen, IReadOnlyList<Membership> clouds, PixelField? kept)
    {
        using var choice = device.CreateField(chosen.Length, 1 + clouds.Count);
        for (int cloud = 0; cloud < clouds.Count; cloud++)
        {
            bool[] members = clouds[cloud].Pixels;
            choice.SetRow(1 + cloud, pixel => members[pixel] ? 1 : 0);
        }
        var classes = lineClasses is null ? [Setting.LineWidths.Typical] : Enumerable.Range(0, Setting.References.Length);
        foreach (int lineClass in classes)
        {
            if (SetChoice(choice, chosen, lineClass))
            {
                var fit = new FitProgram(
                    Tables, fields, choice, [.. clouds.Select(cloud => cloud.Gas)], lineClass, leastVariance);
                if (kept is not null)
                {
                    fit.Keep(kept);
                }
                device.Run(fit.Program, null, cancellation);
            }
        }
    }

    /// <summary>Returns whether any pixel is chosen.</summary>
    private bool SetChoice(PixelField choice, bool[] chosen, int lineClass)
    {
        bool any = false;
        choice.SetRow(0, pixel =>
        {
            bool picked = chosen[pixel] && (lineClasses is null || lineClasses[pixel] == lineClass);

            // Written once, or the threads would fight over its cache line.
            if (picked && !any)
            {
                any = true;
            }
            return picked ? 1 : 0;
        });
        return any;
    }
}
