using FtirCube.Kernels;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>Pixels in which a gas is fitted.</summary>
/// <param name="ExcessK">How much warmer than the air it is taken to be.</param>
internal sealed record Membership(int Gas, int[] Pixels, double ExcessK);

/// <summary>What a fit needs to know of each pixel of an image, or of each cell.</summary>
/// <param name="Backgrounds">Which one lies behind each; negative if it is unusable.</param>
/// <param name="Variances">Of the noise, where a typical pixel's is 1.</param>
/// <param name="LineClasses">Null: all have the middle line shape.</param>
internal sealed record PixelTraits(int Width, sbyte[] Backgrounds, float[] Variances, byte[]? LineClasses)
{
    public int Count => Backgrounds.Length;

    public int Height => Count / Width;

    /// <summary>A row of typical pixels before the first background.</summary>
    public static PixelTraits Alike(int count) => new(count, new sbyte[count], [.. Enumerable.Repeat(1f, count)], null);
}

/// <summary>One pixel after its fit.</summary>
/// <param name="White">Its whitened deviation from the background's mean, without the fitted gases.</param>
/// <param name="Estimates">The rows of <see cref="Estimate"/> for gas after gas.</param>
/// <param name="Misfit">What gases and background leave, where the noise's variance is 1.</param>
internal sealed record FittedPixel(double[] White, float[] Estimates, double Misfit)
{
    public float this[int gas, int row] => Estimates[gas * Estimate.Rows + row];
}

/// <summary>
/// The stage "score": fits the background and the known clouds to the pixels of a field, on a device, and keeps each pixel's latest
/// estimates of every gas there.
/// </summary>
internal sealed class PixelFit : IDisposable
{
    /// <summary>No pixel is believed to have less noise variance than this share of what the cube states.</summary>
    public const float LeastVariance = 0.25f;

    private readonly CancellationToken cancellation;
    private readonly PixelField? white;

    public PixelFit(Device device, PixelField spectra, PixelTraits traits, SceneConditions conditions, CancellationToken cancellation)
    {
        (Device, Traits, Conditions, this.cancellation) = (device, traits, conditions, cancellation);
        Fields = new(
            spectra, device.CreateField(traits.Count, Trait.Rows),
            device.CreateField(traits.Count, Math.Max(1, Estimate.Rows * conditions.Gases.Length)),
                device.CreateField(traits.Count, Backdrop.Rows));
        int middleClass = (conditions.LineWidths.RelativeWidths.Length - 1) / 2;
        Fields.Traits.SetRow(Trait.Y, pixel => pixel / traits.Width);
        Fields.Traits.SetRow(Trait.X, pixel => pixel % traits.Width);
        Fields.Traits.SetRow(Trait.Background, pixel => traits.Backgrounds[pixel]);
        Fields.Traits.SetRow(Trait.LineClass, pixel => traits.LineClasses?[pixel] ?? middleClass);
        Fields.Traits.SetRow(Trait.LeastVariance, pixel => traits.Backgrounds[pixel] < 0 ? 1 : LeastVariance * traits.Variances[pixel]);
        var program = new KernelProgram(traits.Count);
        program.Add(new ClearField(program.Writes(Fields.Estimates)));
        program.Add(new ClearField(program.Writes(Fields.Backdrops)));
        Run(program);
    }

    public Device Device { get; }

    public PixelTraits Traits { get; }

    public SceneConditions Conditions { get; }

    public FitFields Fields { get; }

    /// <summary>Whether <see cref="WhiteOf"/> is needed.</summary>
    public bool KeepsWhite
    {
        init => white = value ? new(Traits.Count, Conditions.Channels) : null;
    }

    /// <summary>For each background.</summary>
    public IReadOnlyList<MatchedFilters> Filters { get; private set; } = [];

    /// <summary>Of the latest fit. Where clouds of different temperatures overlap, the earlier one's holds.</summary>
    public IReadOnlyList<Membership> Clouds { get; private set; } = [];

    /// <summary>Fits every pixel.</summary>
    public void Fit(IReadOnlyList<MatchedFilters> filters, IReadOnlyList<Membership> clouds)
    {
        (Filters, Clouds) = (filters, clouds);
        Run(Traits.Backgrounds);
    }

    /// <summary>Fits those pixels again whose clouds have changed, or all if there are other filters.</summary>
    public void Refit(IReadOnlyList<Membership> clouds, IReadOnlyList<MatchedFilters>? filters = null)
    {
        if (filters is not null)
        {
            Fit(filters, clouds);
            return;
        }

        bool[] changed = new bool[Traits.Count];
        int[] balance = new int[Traits.Count];
        var signed = Clouds.Select(cloud => (Cloud: cloud, Sign: -1)).Concat(clouds.Select(cloud => (Cloud: cloud, Sign: 1)));
        foreach (var alike in signed.GroupBy(own => (own.Cloud.Gas, own.Cloud.ExcessK)))
        {
            foreach (var (cloud, sign) in alike)
            {
                Array.ForEach(cloud.Pixels, pixel => balance[pixel] += sign);
            }

            foreach (var (cloud, _) in alike)
            {
                Array.ForEach(cloud.Pixels, pixel => (changed[pixel], balance[pixel]) = (changed[pixel] || balance[pixel] != 0, 0));
            }
        }

        Clouds = clouds;
        if (changed.Contains(true))
        {
            Run(Cores.MapPixels(changed.Length, pixel => changed[pixel] ? Traits.Backgrounds[pixel] : (sbyte)-1));
        }
    }

    /// <summary>Fits a few spectra on the host, all before one background, and returns everything about them.</summary>
    /// <param name="pixels">Whose spectra they are. One may come more than once.</param>
    /// <param name="clouds">With places among those pixels.</param>
    public FittedPixel[] Inspect(int[] pixels, float[] spectra, MatchedFilters filters, IReadOnlyList<Membership> clouds)
    {
        T[] Pick<T>(T[] map) => Array.ConvertAll(pixels, pixel => map[pixel]);
        var traits = new PixelTraits(pixels.Length, new sbyte[pixels.Length], Pick(Traits.Variances), Traits.LineClasses is { } all
            ? Pick(all) : null);
        using var field = PixelField.Of(pixels.Length, Conditions.Channels, spectra);
        using var fit = new PixelFit(Device.Host, field, traits, Conditions, cancellation) { KeepsWhite = true };
        fit.Fit([filters], clouds);
        var misfit = new FieldRow(fit.Fields.Backdrops, Backdrop.Misfit);
        return [.. Enumerable.Range(0, pixels.Length).Select(index =>
        {
            var pixel = new FittedPixel(fit.WhiteOf(index), new float[fit.Fields.Estimates.Rows], misfit[index]);
            fit.Fields.Estimates.CopyPixels([index], pixel.Estimates);
            return pixel;
        })];
    }

    /// <inheritdoc cref="FitProgram.White"/>
    public double[] WhiteOf(int pixel)
    {
        double[] wide = new double[Conditions.Channels];
        white!.CopyPixel(pixel, wide);
        return wide;
    }

    /// <summary>The spectra of several lists of pixels, in one transfer.</summary>
    public float[][] Fetch(IReadOnlyList<int[]> lists)
    {
        float[] all = Fields.Spectra.Sum(PixelGroups.Singly([.. lists.SelectMany(list => list)]));
        int end = 0;
        return [.. lists.Select(list => all[end..(end += list.Length * Conditions.Channels)])];
    }

    /// <summary>The latest fit's clouds within some pixels, by their places there.</summary>
    public IEnumerable<Membership> CloudsAmong(int[] pixels) => Clouds
        .Select(cloud => cloud with
        {
            Pixels = [.. Enumerable.Range(0, pixels.Length).Where(index => Array.BinarySearch(cloud.Pixels, pixels[index]) >= 0)],
        })
        .Where(cloud => cloud.Pixels.Length > 0);

    /// <summary>One of the rows of <see cref="Estimate"/>, on the host.</summary>
    public FieldRow Row(int gas, int row) => new(Fields.Estimates, gas * Estimate.Rows + row);

    /// <summary>Each pixel's contrast with the air within a gas's bands, whatever temperature it was fitted with.</summary>
    public double[] ContrastsK(int gas)
    {
        double[] warmth = [.. Enumerable.Repeat(Conditions.EmissionK(Conditions.ExcessK), Traits.Count)];
        foreach (var cloud in Clouds.Reverse())
        {
            double own = Conditions.EmissionK(cloud.ExcessK);
            Array.ForEach(cloud.Pixels, pixel => warmth[pixel] = own);
        }

        var fitted = Row(gas, Estimate.ContrastK);
        return [.. warmth.Select((own, pixel) => own + fitted[pixel])];
    }

    public void Run(KernelProgram program) => Device.Run(program, null, cancellation);

    public void Dispose()
    {
        white?.Dispose();
        Fields.Traits.Dispose();
        Fields.Estimates.Dispose();
        Fields.Backdrops.Dispose();
    }

    private void Run(sbyte[] backgrounds)
    {
        int[] gases = [.. Clouds.Select(cloud => cloud.Gas).Distinct().Order()];
        using var choices = Device.CreateField(Traits.Count, Choice.Members + gases.Length);
        choices.Clear();
        choices.SetRow(Choice.Background, pixel => backgrounds[pixel]);
        choices.SetRow(Choice.ExcessK, _ => (float)Conditions.ExcessK);
        foreach (var cloud in Clouds.Reverse())
        {
            choices.Set(Choice.ExcessK, cloud.Pixels, (float)cloud.ExcessK);
            choices.Set(Choice.Members + Array.IndexOf(gases, cloud.Gas), cloud.Pixels, 1);
        }

        bool isWarm = Conditions.ExcessK != 0 || Clouds.Any(cloud => cloud.ExcessK != 0);
        foreach (var (index, filters) in Filters.Index())
        {
            if (!backgrounds.Contains((sbyte)index))
            {
                continue;
            }

            var clouded = Clouds.SelectMany(cloud => Array.FindAll(cloud.Pixels, pixel => backgrounds[pixel] == index));
            var program = new KernelProgram(Traits.Count) { BusiestPixels = clouded };
            var chosen = new Chosen(program.Reads(choices), index);
            var kernels = new FitProgram(program, Conditions, filters, Fields, chosen, clouded.Any() ? gases : [], isWarm);
            if (white is not null)
            {
                program.Add(new KeepRows(chosen, kernels.White, program.Updates(white)));
            }

            Run(program);
        }
    }
}
