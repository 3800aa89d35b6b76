using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Kernels.Spectra;

namespace FtirCube.Spectra;

/// <summary>Which channels of a cube of spectra are used. They are counted as in <see cref="StoredChannels.Channels"/>.</summary>
internal static class ChannelChoice
{
    public const int LeastChannels = 8;

    // Enough pixels to find some spectra in an image that is mostly empty, unless they are very long.
    private const int SampleBlocks = 64;
    private const int SampleValues = 1 << 22;

    private const double Rounding = 1e-6;

    // Channels of two views are the same if they lie within this share of their spacing.
    private const double SameShare = 0.01;

    /// <summary>Those in the band that most pixels have. A few missing channels would otherwise cost every pixel.</summary>
    public static int[] Within(Cube cube, (double Low, double High)? band, List<Warning> warnings)
    {
        var stored = cube.Channels!.Channels;
        var (low, high) = band ?? (0, double.PositiveInfinity);
        int[] inBand = [.. Enumerable.Range(0, stored.Length).Where(
            channel => stored[channel].WavenumberPerCm >= low - Rounding && stored[channel].WavenumberPerCm <= high + Rounding)];
        if (inBand.Length < Math.Min(LeastChannels, stored.Length))
        {
            throw new BadInputException(
                cube.Name, $"the band {low} to {high} cm-1 holds {inBand.Length} of its channels, which lie {Range(stored)}.",
                $"Give a {OptionName.Band} within those, in cm-1.");
        }
        int[] missing = MissingInMostPixels(cube, inBand), kept = [.. inBand.Except(missing)];
        if (missing is [])
        {
            return kept;
        }
        string fault = $"{missing.Length} of {inBand.Length} channels, {Range([.. missing.Select(channel => stored[channel])])}, "
            + "are missing or zero in most pixels";
        warnings.Add(new(WarningCode.ChannelsLeftOut,
            kept.Length >= LeastChannels ? $"{cube.Name}: {fault}, and are left out."
            : throw new BadInputException(cube.Name, $"{fault}.", $"Choose another {OptionName.Band}, or check the file.")));
        return kept;
    }

    /// <summary>Of two views' channels, those that both have. Spectra are never resampled, which would change their line shape.</summary>
    public static int[][] Common(Cube scene, int[] ofScene, Cube background, int[] ofBackground)
    {
        StoredChannel[] Pick(Cube cube, int[] channels) => Array.ConvertAll(channels, channel => cube.Channels!.Channels[channel]);
        StoredChannel[] own = Pick(scene, ofScene), others = Pick(background, ofBackground);
        double[] theirs = Array.ConvertAll(others, channel => channel.WavenumberPerCm);
        double tolerance = SameShare * Statistics.Median(theirs.Skip(1).Zip(theirs, (next, previous) => next - previous));
        List<int> first = [], second = [];
        foreach (var (index, channel) in own.Index())
        {
            int found = Array.BinarySearch(theirs, channel.WavenumberPerCm - tolerance), above = found < 0 ? ~found : found;
            if (above < theirs.Length && theirs[above] <= channel.WavenumberPerCm + tolerance)
            {
                first.Add(ofScene[index]);
                second.Add(ofBackground[above]);
            }
        }

        // Two grids of different spacing meet now and then, which must not pass for agreement.
        int Overlap(StoredChannel[] one, StoredChannel[] other) => one.Count(channel =>
            channel.WavenumberPerCm >= other[0].WavenumberPerCm && channel.WavenumberPerCm <= other[^1].WavenumberPerCm);
        double needed = 0.6 * Math.Max(Overlap(own, others), Overlap(others, own));
        return first.Count >= Math.Max(needed, Math.Min(LeastChannels, own.Length))
            ? [[.. first], [.. second]]
            : throw new BadInputException(
                background.Name, $"its {others.Length} channels {Range(others)} are not the {own.Length} of {scene.Name}, {Range(own)}.",
                "Record or export both views with the same settings.");
    }

    private static string Range(StoredChannel[] channels) =>
        $"from {channels[0].WavenumberPerCm:0.##} to {channels[^1].WavenumberPerCm:0.##} cm-1";

    private static int[] MissingInMostPixels(Cube cube, int[] channels)
    {
        var sample = PixelSelection.Spread(
            cube.Shape.Pixels, Math.Clamp(SampleValues / SampleTile.BlockPixels / cube.Shape.Samples, 1, SampleBlocks));
        using var values = new PixelField(sample.Count, channels.Length);
        StoredSpectra.Read(cube, channels, sample, values, Device.Host, null, default);

        var (counts, spectrum, pixels) = (new int[channels.Length], new float[channels.Length], 0);
        static bool IsThere(float value) => value != 0 && Math.Abs(value) < InspectSpectrum.Limit;
        for (int pixel = 0; pixel < sample.Count; pixel++)
        {
            values.CopyPixels([pixel], spectrum);
            if (cube.Attributes.BadPixels?[sample[pixel]] != true && Array.Exists(spectrum, IsThere))
            {
                pixels++;
                for (int channel = 0; channel < counts.Length; channel++)
                {
                    counts[channel] += IsThere(spectrum[channel]) ? 0 : 1;
                }
            }
        }
        return [.. channels.Where((_, index) => 2 * counts[index] > pixels)];
    }
}
