using FtirCube.Characterization;
using FtirCube.Cubes;
using FtirCube.Simulation;
using FtirCube.Spectra;

namespace FtirCube.Tests.Characterization;

public class LineShapeTests
{
    private const double Line = 1046.5;

    private static readonly InstrumentModel Rippling = new(2, 2) { Drive = MirrorDrive.Rippling, Noise = 0, PixelPitchMm = 3 };
    private static readonly Exposure ColdHousing = new() { HousingK = 20 };

    public static TheoryData<string, double> Cases => new()
    {
        { "alone", 0.02 }, { "continuum", 0.04 }, { "absorption", 0.05 }, { "noisy", 0.06 },
        { "backward", 0.02 }, { "short", 0.12 }, { "long", 0.04 }, { "single-sided", 0.1 },
        { "undersampled", 0.04 }, { "far lines", 0.03 }, { "no zpd", 0.08 }, { "bad pixels", 0.05 },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_line_reveals_the_drive(string kind, double mostError)
    {
        var model = kind switch
        {
            "noisy" => Rippling with { Width = 4, Noise = 0.5, PixelPitchMm = 1 },
            "backward" => Rippling with { Scans = 2, Sweep = Sweep.Alternating },
            "short" => Rippling with { Samples = 1125 },
            "long" => Rippling with { Samples = 3375 },
            "single-sided" => Rippling with { ZpdIndex = 100, Samples = 1200 },
            "undersampled" => Rippling with { OpdStepCm = 7e-4, Samples = 768, BandPerCm = (840, 1280) },
            "bad pixels" => Rippling with { Width = 3, Noise = 0.2, DeadPixels = [0], NoisyPixels = [1], Nonlinearity = [1e-6] },
            _ => Rippling,
        };
        bool bare = kind is "alone" or "backward" or "far lines";
        double[] lines = kind == "far lines" ? [781, 890, Line, 1200] : [Line];
        var scene = Scene.Lines(lines, peak: kind == "absorption" ? -110 : 2000, continuumK: bare ? null : 325);
        using var cube = model.Observe(scene, bare ? ColdHousing : null);

        var measured =
            MeasuredDistortion.Of([kind == "no zpd" ? cube.With(cube.Attributes with { ZpdIndex = null }) : cube], Line);

        Assert.InRange(Error(measured.Function, model.Drive), 0, mostError);
        Assert.Equal(bare, measured.BridgedCm == 0);
    }

    [Fact]
    public void Cubes_average_the_noise_down_as_reported()
    {
        var model = Rippling with { Drive = new(), Noise = 0.5 };
        Cube[] cubes = [.. Enumerable.Range(0, 4)
            .Select(take => model.Observe(Scene.Lines([Line], 300, 0.1), ColdHousing with { Take = take }))];

        MeasuredDistortion one = MeasuredDistortion.Of(cubes[..1], Line), four = MeasuredDistortion.Of(cubes, Line);

        Assert.Equal(2, one.Noise / four.Noise, 0.3);
        Assert.Equal(1, four.Function.Size(Line) / (Math.Sqrt(2) * four.Noise), 0.3);
        Array.ForEach(cubes, cube => cube.Dispose());
    }

    [Theory]
    [InlineData(6, 1)]
    [InlineData(-12, 0.5)]
    [InlineData(40, 0.06)]
    [InlineData(55, 3)]
    [InlineData(-75, 1)]
    public void A_line_with_a_neighbour_is_refused(double offset, double height)
    {
        double Lorentzian(double distance) => 2000 / (1 + distance * distance / 0.16);
        using var cube =
            Rippling.Observe(Scene.Uniform(v => Lorentzian(v - Line) + height * Lorentzian(v - Line - offset)), ColdHousing);

        Assert.Contains("not isolated", Assert.Throws<BadInputException>(() => MeasuredDistortion.Of([cube], Line)).Message);
    }

    [Theory]
    [InlineData(0, 0.4, 0.2)]
    [InlineData(0, 0.4, 0)]
    [InlineData(8, 0.4, 0.2)]
    [InlineData(2000, 4, 0.2)]
    public void A_weak_absent_or_broad_line_is_refused(double peak, double halfWidth, double noise)
    {
        using var cube = (Rippling with { Noise = noise }).Observe(Scene.Lines([Line], peak, halfWidth, continuumK: 320));

        Assert.Contains("too weak", Assert.Throws<BadInputException>(() => MeasuredDistortion.Of([cube], Line)).Message);
    }

    [Fact]
    public void A_bare_line_without_a_zpd_is_refused()
    {
        using var cube = Rippling.Observe(Scene.Lines([Line]), ColdHousing);

        var refusal = Assert.Throws<BadInputException>(
            () => MeasuredDistortion.Of([cube.With(cube.Attributes with { ZpdIndex = null })], Line));

        Assert.Contains("zpd_index", refusal.Message);
    }

    [Fact]
    public void An_alias_of_the_line_is_refused()
    {
        using var cube = Rippling.Observe(Scene.Lines([Line]), ColdHousing);

        var refusal = Assert.Throws<BadInputException>(() => MeasuredDistortion.Of([cube], 1 / Rippling.OpdStepCm - Line));

        Assert.Contains("outside its band", refusal.Message);
    }

    /// <summary>The RMS error of amplitude and phase over the size of the true distortion.</summary>
    private static double Error(DistortionFunction found, MirrorDrive drive)
    {
        var truth = new DistortionFunction(
            found.OpdCm, [.. found.OpdCm.Select(drive.Contrast)], [.. found.OpdCm.Select(drive.SamplingErrorCm)]);
        return Difference(found, truth) / truth.Size(Line);
    }

    private static double Difference(DistortionFunction first, DistortionFunction second) => new DistortionFunction(
        first.OpdCm, [.. first.Amplitude.Zip(second.Amplitude, (a, b) => a / b)],
        [.. first.PathErrorCm.Zip(second.PathErrorCm, (a, b) => a - b)]).Size(Line);
}
