using FtirCube.Cubes.Metadata;
using FtirCube.Cubes.Samples;
using FtirCube.Spectra;

namespace FtirCube.Cubes.Channels;

/// <summary>Turns the settings of a cube of spectra into its <see cref="StoredChannels"/>.</summary>
internal sealed class ChannelReader(CubeSettings settings, ReadingOptions options)
{
    /// <summary>Whether each channel has a gain or offset of its own, which <see cref="SampleMeaning"/> leaves to the channels.</summary>
    public static bool HasOwnGains(CubeSettings settings) =>
        SampleMeaning.DiffersBetweenFrames(settings.Find(Keys.Scale)) || SampleMeaning.DiffersBetweenFrames(settings.Find(Keys.Offset));

    /// <summary>By our name or by another program's; null if it is unknown.</summary>
    public static Apodization? ApodizationNamed(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant().Replace("TERM", "", StringComparison.Ordinal) switch
        {
            "NONE" or "UNAPODIZED" or "UNAPODISED" or "RECTANGULAR" => Apodization.Boxcar,
            "HAPPGENZEL" => Apodization.Hamming,
            "HANNING" => Apodization.Hann,
            "TRIANGULAR" or "BARTLETT" => Apodization.Triangle,
            [>= 'A', ..] plain when Enum.TryParse(plain, ignoreCase: true, out Apodization known) => known,
            _ => null,
        };

    public StoredChannels Read(SampleSource samples, CubeShape shape, IReadOnlyList<bool>? badPixels)
    {
        int count = shape.Samples;
        var axis = new SpectralAxis(settings, count);
        double[] gains = PerChannel(HasOwnGains(settings) ? settings.Find(Keys.Scale) : null, count, absent: 1);
        double[] offsets = PerChannel(HasOwnGains(settings) ? settings.Find(Keys.Offset) : null, count, absent: 0);
        double[] typical = [.. SpectrumProbe.Typical(samples, shape, badPixels).Select((value, i) => value * gains[i] + offsets[i])];
        int[] kept = Usable(axis.Wavenumbers, typical);
        var unit = new UnitChoice(settings, options, [.. kept.Select(i => (axis.Wavenumbers[i], typical[i]))]).Choose();
        var channels = Array.ConvertAll(kept, i =>
        {
            double gain = unit.Gain(axis.Wavenumbers[i]);
            return new StoredChannel(i, axis.Wavenumbers[i], gain * gains[i], gain * offsets[i] + unit.Offset);
        });
        return new(channels, unit.Quantity, unit.Name, ReadWindow() ?? ReadWidths(axis, kept));
    }

    private static double[] PerChannel(StatedValue? stated, int count, double absent) => stated?.Numbers() switch
    {
        null => [.. Enumerable.Repeat(absent, count)],
        [var shared] => [.. Enumerable.Repeat(shared, count)],
        var each => each.Length == count ? each : throw stated.Wrong($"one number for each of the {count} channels"),
    };

    private static Apodization ApodizationOf(StatedValue stated) => ApodizationNamed(stated.Text())
        ?? throw stated.Wrong($"one of {string.Join(", ", Enum.GetValues<Apodization>().Select(each => Names.Of(each)))}");

    /// <summary>By ascending wavenumber. A channel that is missing everywhere would otherwise make every pixel unusable.</summary>
    private int[] Usable(double[] wavenumbers, double[] typical)
    {
        double[] isGood = PerChannel(settings.Find(Keys.GoodBands), wavenumbers.Length, absent: 1);
        int[] listed = [.. Enumerable.Range(0, wavenumbers.Length).Where(i => isGood[i] != 0 && wavenumbers[i] is > 0 and < 1e6)];
        int[] filled = Array.Exists(typical, double.IsFinite) ? Array.FindAll(listed, i => double.IsFinite(typical[i])) : listed;
        int[] kept = [.. filled.DistinctBy(i => wavenumbers[i]).OrderBy(i => wavenumbers[i])];
        if (filled.Length < listed.Length)
        {
            settings.Warn(WarningCode.ChannelsLeftOut, $"{listed.Length - filled.Length} channel(s) hold no values, and are left out.");
        }
        if (kept.Length < filled.Length)
        {
            settings.Warn(WarningCode.ChannelsLeftOut,
                $"{filled.Length - kept.Length} channel(s) repeat the wavenumber of another, and are left out.");
        }
        return kept.Length >= 2 ? kept : throw new BadInputException(
            settings.Path, "fewer than two of its channels are usable.", $"Check its spectral axis, and {Keys.GoodBands}: 1 is good.");
    }

    private ChannelResponse? ReadWindow()
    {
        if (settings.Find(Keys.MaxOpd, Keys.Resolution) is not { } extent || extent.Number() is var number && double.IsNaN(number))
        {
            return null;
        }
        if (number is not (>= 1e-4 and <= 1e3))
        {
            throw extent.Wrong(extent.Key == Keys.MaxOpd ? "a path difference in cm" : "a resolution in cm-1");
        }
        Apodization? apodization = settings.Find(Keys.Apodization) is { } stated ? ApodizationOf(stated) : null;
        return extent.Key == Keys.Resolution ? ChannelResponse.OfResolution(number, apodization ?? default)
            : apodization is { } known ? new(new Window(known, number))
            : settings.Find(Keys.Resolution)?.Number() is >= 1e-4 and <= 1e3 and var resolution ? ChannelResponse.OfResolution(resolution)
            : null;
    }

    private ChannelResponse? ReadWidths(SpectralAxis axis, int[] kept)
    {
        if (settings.Find(Keys.Widths) is not { } stated)
        {
            return null;
        }
        double[] stored = PerChannel(stated, axis.Wavenumbers.Length, absent: 0);
        double[] widths = Array.ConvertAll(kept, i => axis.WidthPerCm(i, stored[i], stated.Value.Units));
        double span = axis.Wavenumbers[kept[^1]] - axis.Wavenumbers[kept[0]], step = span / (kept.Length - 1);
        if (Array.TrueForAll(widths, width => width > step / 100 && width < span))
        {
            return new(null, widths);
        }
        settings.Warn(WarningCode.AttributeIgnored,
            $"its {Keys.Widths} does not fit its spectral axis, and is ignored. Give it in the unit of the axis.");
        return null;
    }
}
