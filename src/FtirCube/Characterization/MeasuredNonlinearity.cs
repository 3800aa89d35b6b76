using System.Numerics;
using System.Numerics.Tensors;
using FtirCube.Cubes;
using FtirCube.Kernels;
using MathNet.Numerics.Statistics;

namespace FtirCube.Characterization;

/// <summary>The quadratic term of a detector's response, from the signal that it puts outside the optical band.</summary>
internal sealed record MeasuredNonlinearity
{
    private const int SampledValues = 1 << 21;
    private const int LeastSamples = 64;
    private const int LeastDarkChannels = 6;

    /// <summary>A pixel that is this many times less certain than most is dead or noisy, and says nothing about itself.</summary>
    private const double MostRelativeUncertainty = 5;

    /// <summary>a in: true = counts + a counts^2, for the typical pixel.</summary>
    public required Estimate Coefficient { get; init; }

    /// <summary>The standard deviation of a between pixels, beyond what noise explains.</summary>
    public required double PixelScatter { get; init; }

    /// <summary>The uncertainty of a typical single pixel's a.</summary>
    public required double PixelUncertainty { get; init; }

    public required int Pixels { get; init; }

    /// <summary>Each pixel's a, if asked for. An unusable pixel has the typical value.</summary>
    public required double[]? Map { get; init; }

    /// <summary>Up to the Nyquist limit.</summary>
    public required double[] Wavenumbers { get; init; }

    /// <summary>The channels that were taken to be free of light.</summary>
    public required int[] DarkChannels { get; init; }

    /// <summary>The pixels' median spectrum over its peak.</summary>
    public required double[] Before { get; init; }

    /// <summary>The same with each pixel's own correction.</summary>
    public required double[] After { get; init; }

    public static MeasuredNonlinearity Of(
        Cube cube, bool everyPixel = false, (double Low, double High)? darkPerCm = null, CancellationToken cancellation = default)
    {
        var scans = RawScan.SpreadBlocks(cube.Shape, SampledValues).SelectMany(block => RawScan.ReadBlock(cube, block)).ToList();
        var (centres, window) = FindBursts(cube, scans);
        BurstSpectra Spectra(RawScan scan) => BurstSpectra.Of(scan, centres[scan.Scan], window);
        var spectra = scans.ConvertAll(Spectra);
        double[] wavenumbers =
            [.. Enumerable.Range(0, window.Length / 2).Select(channel => channel / (window.Length * cube.Attributes.OpdStepCm))];
        double[] before = Typical(spectra.Select(scan => scan.Corrected(0)));
        int[] dark = darkPerCm is var (low, high)
            ? [.. Enumerable.Range(1, wavenumbers.Length - 1)
                .Where(channel => wavenumbers[channel] >= low && wavenumbers[channel] <= high)]
            : FindDarkChannels(before);
        if (dark.Length < LeastDarkChannels)
        {
            throw new BadInputException(
                cube.Name, "too little of the spectrum lies out of band.",
                "View a hot blackbody with finer sampling, or give a wider --out-of-band.");
        }

        var pixels = ByPixel(spectra, dark);
        var (coefficient, scatter, uncertainty) = Summarize([.. pixels.Values]);
        double[] MapAll()
        {
            var all = Enumerable.Range(0, SampleTile.Blocks(cube.Shape.Pixels)).AsParallel().WithCancellation(cancellation)
                .Select(block => RawScan.ReadBlock(cube, block).Where(scan => centres.ContainsKey(scan.Scan)))
                .SelectMany(block => ByPixel(block.Select(Spectra), dark))
                .Where(pixel => pixel.Value.Uncertainty < MostRelativeUncertainty * uncertainty).ToDictionary();
            return [.. Enumerable.Range(0, cube.Shape.Pixels).Select(pixel => all.GetValueOrDefault(pixel, coefficient).Value)];
        }

        return new()
        {
            Coefficient = coefficient,
            PixelScatter = scatter,
            PixelUncertainty = uncertainty,
            Pixels = pixels.Count,
            Map = everyPixel ? MapAll() : null,
            Wavenumbers = wavenumbers,
            DarkChannels = dark,
            Before = Array.ConvertAll(before, value => value / before.Max()),
            After = Array.ConvertAll(
                Typical(spectra.Select(scan => scan.Corrected(pixels[scan.Pixel].Value))), value => value / before.Max()),
        };
    }

    /// <summary>
    /// Each scan's centre burst, and a window as long as they all allow, up to a fiftieth of the band's width in resolution.
    /// </summary>
    private static (Dictionary<int, int> Centres, double[] Window) FindBursts(Cube cube, List<RawScan> scans)
    {
        RawScan.RequireAny(scans.Count, cube);
        static double Peak(RawScan scan) => TensorPrimitives.IndexOfMaxMagnitude<double>(scan.Fringes());
        var centres = scans.GroupBy(scan => scan.Scan, Peak).ToDictionary(sweep => sweep.Key, peaks => (int)peaks.Median());
        var (low, high) = cube.Attributes.BandPerCm ?? (700, 1400);
        int room = 2 * centres.Values.Min(centre => Math.Min(centre, cube.Shape.Samples - centre));
        double wanted = Math.Max(256, 50 / ((high - low) * cube.Attributes.OpdStepCm));
        int length = Math.Min(room, (int)BitOperations.RoundUpToPowerOf2((uint)wanted));
        return length >= LeastSamples ? (centres, MathNet.Numerics.Window.BlackmanHarris(length))
            : throw new BadInputException(
                cube.Name, "the centre burst lies too near an end of the scan, or there is none.", "Record a hot blackbody.");
    }

    /// <summary>
    /// The light ends where its spectrum, followed outwards, stops falling or is lost in the window's side lobes.
    /// </summary>
    private static int[] FindDarkChannels(double[] spectrum)
    {
        const int Lobe = BurstSpectra.LobeChannels;
        // Shares of the peak: surely light, probably light, and the window's side lobes.
        const double Bright = 0.15, Lit = 0.03, Floor = 1e-5;
        double peak = spectrum.Skip(Lobe).Max();
        bool GoesOn(int channel, int next) => next >= 0 && next < spectrum.Length && spectrum[channel] > Floor * peak
            && (spectrum[next] < spectrum[channel] || spectrum[channel] > Lit * peak);
        int Edge(int channel, int outwards)
        {
            while (GoesOn(channel, channel + outwards))
            {
                channel += outwards;
            }
            return channel + outwards * Lobe / 2;
        }
        int first = Edge(Math.Max(Lobe, Array.FindIndex(spectrum, Lobe, value => value > Bright * peak)), -1);
        int last = Edge(Math.Max(Lobe, Array.FindLastIndex(spectrum, value => value > Bright * peak)), 1);
        // The lowest channels hold whatever drifts during a scan.
        return [.. Enumerable.Range(0, spectrum.Length).Where(channel => channel > Lobe && (channel < first || channel > last))];
    }

    private static Dictionary<int, Estimate> ByPixel(IEnumerable<BurstSpectra> spectra, int[] dark) =>
        spectra.GroupBy(scan => scan.Pixel, scan => scan.Nonlinearity(dark)).ToDictionary(pixel => pixel.Key, pixel =>
        {
            // Weights keep a scan with a spike from spoiling the others.
            double precision = pixel.Sum(Precision);
            return new Estimate(pixel.Sum(scan => scan.Value * Precision(scan)) / precision, 1 / Math.Sqrt(precision));
        });

    private static double Precision(Estimate estimate) => Math.Pow(Math.Max(estimate.Uncertainty, 1e-100), -2);

    private static (Estimate Coefficient, double Scatter, double Uncertainty) Summarize(Estimate[] pixels)
    {
        double median = pixels.Select(pixel => pixel.Value).Median();
        double uncertainty = pixels.Select(pixel => pixel.Uncertainty).Median();
        double limit = 5 * Math.Max(uncertainty, 1.4826 * pixels.Select(pixel => Math.Abs(pixel.Value - median)).Median());
        double[] kept = [.. pixels.Select(pixel => pixel.Value).Where(value => Math.Abs(value - median) <= limit)];
        double spread = kept.Length > 1 ? Math.Max(uncertainty, kept.StandardDeviation()) : uncertainty;
        double scatter = Math.Sqrt(spread * spread - uncertainty * uncertainty);
        return (new(kept.Average(), spread / Math.Sqrt(kept.Length)), scatter, uncertainty);
    }

    private static double[] Typical(IEnumerable<IEnumerable<double>> spectra)
    {
        var all = spectra.Select(spectrum => spectrum.ToArray()).ToList();
        return [.. all[0].Select((_, channel) => all.Select(spectrum => spectrum[channel]).Median())];
    }
}
