using FtirCube.Cubes;
using FtirCube.Storage;

namespace FtirCube.Simulation;

/// <summary>
/// An imaging Michelson interferometer, with the faults that it has in every view. Start from a size or a preset, change it
/// with <c>with</c>, and <see cref="Observe"/> a <see cref="Scene"/>. Pixels are numbered row by row.
/// </summary>
internal sealed record InstrumentModel(int Height, int Width)
{
    public const double HeliumNeonCm = 632.8e-7;

    /// <summary>The instrument of `demo`.</summary>
    public static InstrumentModel Demo => new(128, 160) { PixelPitchMm = 0.06, SpectralStepPerCm = 0.25 };

    /// <summary>The size that speed is quoted for.</summary>
    public static InstrumentModel Standard => new(256, 320) { PixelPitchMm = 0.03, SpectralStepPerCm = 0.25 };

    /// <summary>Like that of Morozov et al. 2015. The pitch is assumed: it shifts side pixels by 2 cm-1 at 1100 cm-1.</summary>
    public static InstrumentModel Morozov => new(2, 16) { FocalLengthMm = 18.5, PixelPitchMm = 0.15, SpreadsAngles = true };

    /// <summary>Fixes the differences between pixels, and the noise.</summary>
    public int Seed { get; init; } = 1;

    public int Samples { get; init; } = 2048;

    public int Scans { get; init; } = 1;

    public Sweep Sweep { get; init; }

    /// <summary>A step above 1 / (2 x wavenumber) undersamples, and folds the band.</summary>
    public double OpdStepCm { get; init; } = 4 * HeliumNeonCm;

    /// <summary>The stated sample of zero path difference. Null: the middle. A small one makes scans single-sided.</summary>
    public int? ZpdIndex { get; init; }

    /// <summary>How many samples after the stated one the true ZPD lies, at the array's centre.</summary>
    public double ZpdOffset { get; init; } = 0.3;

    /// <summary>By how many samples ZPD moves from the first row to the last, and from the first column to the last.</summary>
    public (double Y, double X) ZpdTilt { get; init; }

    /// <summary>The response is full in this band, and falls to nothing within a sixth of its width on either side.</summary>
    public (double Low, double High) BandPerCm { get; init; } = (700, 1400);

    /// <summary>The responsivity in mid-band, in counts per mW/(m2 sr).</summary>
    public double Responsivity { get; init; } = 0.15;

    public double DarkCounts { get; init; } = 1500;

    /// <summary>The phase of a forward scan: a polynomial in a variable that runs from -1 to 1 across the band.</summary>
    public IReadOnlyList<double> ForwardPhaseRadians { get; init; } = [0.7, -0.35, 0.4];

    public IReadOnlyList<double> BackwardPhaseRadians { get; init; } = [-0.3, 0.25, -0.5];

    /// <summary>The instrument radiates like a grey body of this emittance at its housing's temperature.</summary>
    public double Emittance { get; init; } = 0.7;

    /// <summary>By how much self-radiation leads the scene. Real calibration assumes 0.</summary>
    public double EmissionPhaseRadians { get; init; } = 0.2;

    /// <summary>Scales the scatter between pixels: at 1, 5 % in gain, 2 % in emittance, 0.05 in ZPD and in phase.</summary>
    public double PixelScatter { get; init; } = 1;

    /// <summary>One scan's noise in mid-band without a window, in mW/(m2 sr cm-1).</summary>
    public double Noise { get; init; } = 0.2;

    /// <summary>UInt16, Float32 or Float64. Null: Float64 without noise, Float32 with NaN pixels, and otherwise UInt16.</summary>
    public SampleType? Storage { get; init; }

    public double FocalLengthMm { get; init; } = 86;

    /// <summary>Null puts every pixel on the axis, and leaves the geometry out of the attributes.</summary>
    public double? PixelPitchMm { get; init; }

    /// <summary>In pixel indices. Null: the centre.</summary>
    public (double Y, double X)? OpticalAxis { get; init; }

    /// <summary>Whether a pixel collects all the angles that it spans, and not only that of its centre.</summary>
    public bool SpreadsAngles { get; init; }

    /// <summary>c0, c1, ... in: true wavenumber = c0 + c1 v + ...</summary>
    public IReadOnlyList<double>? WavenumberPolynomial { get; init; }

    public MirrorDrive Drive { get; init; } = new();

    /// <summary>a in: true = counts + a counts^2. One value, or one for each pixel.</summary>
    public IReadOnlyList<double>? Nonlinearity { get; init; }

    /// <summary>Null: 65,535 for integer samples, and no limit for others.</summary>
    public double? SaturationCounts { get; init; }

    /// <summary>Pixels that see no light.</summary>
    public IReadOnlyList<int> DeadPixels { get; init; } = [];

    /// <summary>Pixels with <see cref="NoisyPixelCounts"/> of extra noise.</summary>
    public IReadOnlyList<int> NoisyPixels { get; init; } = [];

    public double NoisyPixelCounts { get; init; } = 50;

    /// <summary>The relative change of responsivity in each of an exposure's <see cref="Exposure.Hours"/>.</summary>
    public double GainDriftPerHour { get; init; }

    public double EmittanceDriftPerHour { get; init; }

    /// <summary>Scenes are evaluated at this spacing, or at a finer one where the scan is long.</summary>
    public double SpectralStepPerCm { get; init; } = 0.125;

    public CubeShape Shape => new(Scans, Samples, Height, Width);

    public int StatedZpd => ZpdIndex ?? Samples / 2;

    public (double Y, double X) Axis => OpticalAxis ?? ((Height - 1) / 2.0, (Width - 1) / 2.0);

    /// <summary>A window half-width that every pixel reaches on the scan's longer side, even after a fringe slip.</summary>
    public double UsableOpdCm => 0.97 * Math.Max(StatedZpd, Samples - 1 - StatedZpd) * OpdStepCm;

    /// <summary>Records a cube in memory. Its attributes tell the truth; <see cref="Cube.With"/> makes them lie.</summary>
    public Cube Observe(Scene scene, Exposure? exposure = null) => new Recorder(this, scene, exposure ?? new(), default).Record();

    /// <summary>Records a cube into a file, and returns its path. The attributes may be edited on their way there.</summary>
    public string Write(string path, Scene scene, Exposure? exposure = null, Func<CubeAttributes, CubeAttributes>? edit = null)
    {
        exposure ??= new();
        var attributes = Describe(scene, exposure);
        var provenance =
            new Provenance(new Dictionary<string, string>(), new Dictionary<string, string> { ["scene"] = scene.Description });
        new Recorder(this, scene, exposure, default).Write(path, edit?.Invoke(attributes) ?? attributes, provenance);
        return path;
    }

    public bool IsBackward(int scan) => Sweep == Sweep.Backward || (Sweep == Sweep.Alternating && scan % 2 == 1);

    public CubeAttributes Describe(Scene scene, Exposure exposure) => new()
    {
        OpdStepCm = OpdStepCm,
        ZpdIndex = StatedZpd,
        Sweep = Sweep,
        IsBlackbody = scene is BlackbodyScene,
        BlackbodyTemperatureK = (scene as BlackbodyScene)?.TemperatureK,
        BlackbodyEmissivity = (scene as BlackbodyScene)?.Emissivity ?? 1,
        AmbientTemperatureK = scene.AirK,
        InstrumentTemperatureK = exposure.HousingK,
        Time = exposure.Time,
        BandPerCm = BandPerCm,
        FocalLengthMm = PixelPitchMm is null ? null : FocalLengthMm,
        PixelPitchMm = PixelPitchMm,
        PixelAngleMrad = 1000 * scene.FieldOfView / Width,
        OpticalAxis = PixelPitchMm is null ? null : Axis,
        WavenumberPolynomial = WavenumberPolynomial,
        Nonlinearity = Nonlinearity,
        SaturationCounts = SaturationCounts,
    };
}
