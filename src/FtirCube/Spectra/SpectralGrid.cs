using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Kernels.Fourier;

namespace FtirCube.Spectra;

/// <summary>Everything that fixes a spectrum's channels and line shape. Views that are to be compared must share it.</summary>
/// <param name="ShortSideSamples">For single-sided scans, how far they reach on their short side of ZPD.</param>
/// <param name="Geometry">Null: no off-axis correction.</param>
internal sealed record SpectralGrid(
    WavenumberScale Scale, Window Window, int FftLength, (double Low, double High) BandPerCm, int? ShortSideSamples,
    ArrayGeometry? Geometry, DistortionFunction? Distortion, double DistortionMaxGain)
{
    public const int MaxFftLength = 1 << 22;

    /// <summary>A scan is double-sided if its short side covers this share of the window.</summary>
    private const double DoubleSidedShare = 0.9;

    private const int LeastShortSide = 8;

    public double[] Wavenumbers { get; } = Multiples(1 / (FftLength * Scale.OpdStepCm), BandPerCm);

    public int Channels => Wavenumbers.Length;

    /// <summary>The window that the same line shape has on the true wavenumber scale.</summary>
    public Window TrueWindow => Window with { MaxOpdCm = Window.MaxOpdCm / Scale.Stretch(Wavenumbers[Channels / 2]) };

    /// <summary>The widest window that both sides of ZPD fill.</summary>
    public Window DoubleSidedWindow => ShortSideSamples is { } samples ? Window with { MaxOpdCm = samples * Scale.OpdStepCm } : Window;

    /// <summary>Over how many channels the window makes the noise alike.</summary>
    public double CorrelatedChannels
    {
        get
        {
            const int Nodes = 64;
            double meanSquare = Enumerable.Range(0, Nodes)
                .Average(node => Math.Pow(Window.Weight((node + 0.5) / Nodes * Window.MaxOpdCm), 2));
            return Math.Max(1, FftLength * Scale.OpdStepCm / (2 * Window.MaxOpdCm * meanSquare));
        }
    }

    public static (double Low, double High) BandOf(Cube cube, SpectralOptions options) =>
        options.BandPerCm ?? cube.Attributes.BandPerCm ?? (700, 1400);

    /// <summary>Where a cube's samples hold a band. Refuses one that they cannot tell from another.</summary>
    public static SampledBand Locate(Cube cube, (double Low, double High) band) =>
        WavenumberScale.Of(cube.Attributes)
            .Locate(cube.Name, band, MaxShrinkage(ArrayGeometry.Of(cube.Shape, cube.Attributes), cube.Shape) ?? 0);

    /// <summary>Fills in what the options leave open, so that all the given scans can serve.</summary>
    public static SpectralGrid For(Cube cube, SpectralOptions options, IReadOnlyCollection<(double Zpd, int Samples)> scans)
    {
        int samples = cube.Shape.Samples;
        double step = cube.Attributes.OpdStepCm;
        double shortSide = scans.Min(scan => Math.Min(scan.Zpd, scan.Samples - scan.Zpd)),
            longSide = scans.Min(scan => Math.Max(scan.Zpd, scan.Samples - scan.Zpd));
        double halfWidth = options.MaxOpdCm / step ?? (shortSide >= DoubleSidedShare * longSide ? shortSide : longSide);
        if (!(halfWidth >= 2 && halfWidth <= 4.0 * samples))
        {
            throw new BadInputException(
                cube.Name, $"{OptionName.MaxOpd} {options.MaxOpdCm} cm does not suit scans that reach {longSide * step:G4} cm.",
                "Give it in cm, or leave it out.");
        }
        bool singleSided = shortSide < DoubleSidedShare * Math.Min(halfWidth, longSide);
        if (singleSided && shortSide < LeastShortSide)
        {
            throw new BadInputException(
                cube.Name, $"ZPD lies only {shortSide:0} samples from the end of a scan, too few to find the phase.",
                "Check zpd_index and sweep.");
        }
        int length = options.FftLength ?? (singleSided && 2 * halfWidth > samples ? RealFft.FastLength((int)(2 * halfWidth)) : samples);
        if (length is < 2 or > MaxFftLength)
        {
            throw new BadInputException(cube.Name, $"{OptionName.FftLength} {length} is outside the limits of 2 and {MaxFftLength}.",
                "Choose one near the number of samples.");
        }

        var grid = new SpectralGrid(
            WavenumberScale.Of(cube.Attributes), new(options.Apodization, options.MaxOpdCm ?? halfWidth * step), length,
            BandOf(cube, options),
            singleSided ? (int)shortSide : null, ArrayGeometry.Of(cube.Shape, cube.Attributes), options.Distortion,
            options.LineShapeMaxGain);
        return grid.Channels > 0 ? grid : throw new BadInputException(
            cube.Name, $"no channel lies in the band, as they are {1 / (length * step):G4} cm-1 apart.",
            $"Widen {OptionName.Band}, or raise {OptionName.FftLength}.");
    }

    public SpectraLayout Layout(SpectralQuantity quantity) => new(Wavenumbers, new(TrueWindow), quantity, Geometry);

    public Frequencies Frequencies(CubeShape shape) =>
        new(Array.ConvertAll(Wavenumbers, Scale.CyclesPerSample), Scale.Polynomial is null ? FftLength : null,
            MaxShrinkage(Geometry, shape));

    /// <summary>By the names of the options.</summary>
    public Dictionary<string, string> Settings() => new()
    {
        ["apodization"] = Names.Of(Window.Apodization),
        ["max-opd"] = Names.Of(Window.MaxOpdCm),
        ["fft-length"] = Names.Of(FftLength),
        ["band"] = $"{Names.Of(BandPerCm.Low)} {Names.Of(BandPerCm.High)}",
    };

    /// <summary>1 - cos(angle) in the corner farthest from the axis.</summary>
    private static double? MaxShrinkage(ArrayGeometry? geometry, CubeShape shape) => 1 - geometry?.CosAngle(
        geometry.AxisY < (shape.Height - 1) / 2.0 ? shape.Height - 1 : 0, geometry.AxisX < (shape.Width - 1) / 2.0 ? shape.Width - 1 : 0);

    private static double[] Multiples(double spacing, (double Low, double High) band)
    {
        int first = Math.Max(1, (int)Math.Ceiling(band.Low / spacing - 1e-9));
        var multiples = new double[Math.Max(0, (int)Math.Floor(band.High / spacing + 1e-9) + 1 - first)];
        for (int index = 0; index < multiples.Length; index++)
        {
            multiples[index] = (first + index) * spacing;
        }
        return multiples;
    }
}
