namespace FtirCube.Detection;

/// <summary>One pixel's spectrum beside the model without and with its gases.</summary>
internal sealed record FittedSpectrum(string Substance, int Y, int X, float[] Measured, float[] Background, float[] Fitted)
{
    private const int PerGas = 6, EveryNth = 8;

    /// <summary>The clearest pixel of each cloud first, the largest clouds first.</summary>
    public static FittedSpectrum[] Of(IEnumerable<Finding> clouds, SceneConditions conditions, int width) =>
    [
        .. clouds.Where(cloud => cloud.Gas == cloud.Region.Gas).OrderByDescending(cloud => cloud.Region.Pixels.Length)
        .GroupBy(cloud => cloud.Gas)
            .SelectMany(ofGas => ofGas
                .SelectMany(cloud => Enumerable.Range(0, cloud.Sample.Inside.Length)
                    .Where(index => index % EveryNth == 0), (cloud, index) => (cloud, index))
                .OrderBy(pixel => pixel.index).Take(PerGas).Select(pixel => Of(pixel.cloud.Sample, pixel.index, conditions, width))),
    ];

    private static FittedSpectrum Of(RegionSample sample, int index, SceneConditions conditions, int width)
    {
        var (background, white) = (sample.Filters.Background, sample.Inside[index].White);
        float[] measured = sample.Spectra[(index * conditions.Channels)..((index + 1) * conditions.Channels)];
        float[] modelled = conditions.SpectrumOf(background.Noise, background.ContrastIn(white));
        float[] gasFree = conditions.SpectrumOf(background, white);
        var (y, x) = Math.DivRem(sample.Pixels[index], width);
        return new(
            conditions.Gases[sample.Region.Gas].Substance.Name, y, x, measured, modelled,
            [.. measured.Select((value, channel) => value - gasFree[channel] + modelled[channel])]);
    }
}
