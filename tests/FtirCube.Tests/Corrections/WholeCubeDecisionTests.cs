using CsCheck;
using FtirCube.Calibration;
using FtirCube.Corrections;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Simulation;
using FtirCube.Spectra;
using FtirCube.Storage;

namespace FtirCube.Tests.Corrections;

/// <summary>What is settled once for a cube must not hang on one pixel or one sample.</summary>
public class WholeCubeDecisionTests
{
    private static readonly Gen<int> Lengths = AnyOf(64, 100, 128, 200, 256, 1024);
    private static readonly Gen<double> Noises = AnyOf(0, 0.1, 0.5, 2);

    [Fact]
    public void A_spike_of_any_height_is_repaired_in_quiet_and_short_scans_too() =>
        Gen.Select(Lengths, Noises, AnyOf(1, 2, 6), Gen.Double[0, 0.999], AnyOf(8000f, -8000f, 50000f, 3e6f), Gen.Bool)
            .Seeded().Sample((samples, noise, pixels, place, height, inAllPixels) =>
            {
                float[] clean = Fringes.Counts(samples, pixels, noise), spiked = [.. clean];
                for (int pixel = 0; pixel < (inAllPixels ? pixels : 1); pixel++)
                {
                    spiked[(int)(place * samples) * pixels + pixel] += height;
                }
                var (right, actual) = (Transform(clean, 1, pixels), Transform(spiked, 1, pixels));
                Assert.All(right.Description.Quality, flags => Assert.Equal(PixelQuality.None, flags));
                Assert.Equal(PixelQuality.SpikeRepaired, actual.Description.Quality[0]);
                Assert.All(Enumerable.Range(0, pixels), pixel => Assert.InRange(Error(actual, right, pixel), 0, 0.02));
            }, iter: 150, threads: 1);

    [Fact]
    public void One_wild_pixel_leaves_its_neighbours_as_they_are_even_with_the_checks_turned_off() =>
        Gen.Select(Gen.OneOf(Lengths, Gen.Const(40)), AnyOf(2, 3, 15), Gen.Double[0, 0.7], Gen.Int[1, 12],
                AnyOf(-9999f, 30000f, 1e7f, float.NaN), AnyOf(OptionalCorrections.All, OptionalCorrections.None))
            .Seeded().Sample((samples, pixels, place, length, filler, checks) =>
            {
                float[] clean = Fringes.Counts(samples, pixels, 2), filled = [.. clean];
                foreach (int frame in Enumerable.Range((int)(place * samples), length))
                {
                    filled[frame * pixels] = filler;
                }
                var (right, actual) = (Transform(clean, 1, pixels, checks), Transform(filled, 1, pixels, checks));
                Assert.InRange(Error(actual, right, pixels - 1), 0, 1e-3);
            }, iter: 200, threads: 1);

    [Theory]
    [InlineData(128)]
    [InlineData(1024)]
    public void A_spike_that_is_left_in_the_only_pixel_is_neither_ZPD_nor_a_lost_frame(int samples)
    {
        float[] counts = Fringes.Counts(samples, 1, 0.5);
        counts[samples / 5] += 3e6f;
        var actual = Transform(counts, 1, 1, OptionalCorrections.All & ~OptionalCorrections.Spikes);
        Assert.Equal(samples / 2 * Fringes.StepCm, actual.Description.Grid.Window.MaxOpdCm, 1e-12);
    }

    [Fact]
    public void ZPD_is_found_where_only_a_corner_of_the_image_has_values()
    {
        const int Side = 41, Pixels = Side * Side;
        float[] clean = Fringes.Counts(256, Pixels, 2, zpd: 60);
        float[] corner = [.. clean.Select((count, index) => index % Pixels >= Pixels - 5 ? count : float.NaN)];
        Assert.InRange(Error(Transform(corner, Side, Side), Transform(clean, Side, Side), Pixels - 1), 0, 1e-6);
    }

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(1e7f)]
    public void A_pixel_that_fails_in_a_later_scan_does_not_move_that_scan(float filler)
    {
        var model = new InstrumentModel(2, 4) { Samples = 512, Scans = 2, Storage = SampleType.Float32 };
        using var lab = new Lab(model);
        using var clean = model.Observe(Scene.Sky());
        var failed = lab.Measure(RawSamples.Edit<float>(clean, samples =>
        {
            foreach (int frame in Enumerable.Range(512 + 270, 9))
            {
                samples[frame * 8 + 3] = filler;
            }
        }), Scene.Sky());
        Assert.Equal([3], failed.With(PixelQuality.DoNotUse));
        Assert.Equal(lab.Measure(clean, Scene.Sky()).Radiance[4], failed.Radiance[4]);
    }

    [Theory]
    [InlineData(1, 512, 0)]
    [InlineData(40, 512, 1)]
    [InlineData(3, 100, 0)]
    [InlineData(3, 900, 0)]
    public void A_sweep_and_its_way_back_in_one_record_are_split(int pixels, int zpd, int turningSamples)
    {
        float[] scan = Fringes.Counts(1024, pixels, 2, zpd);
        float[] record = [.. scan, .. scan[^(turningSamples * pixels)..], .. scan.Chunk(pixels).Reverse().SelectMany(frame => frame)];
        var actual = Transform(record, 1, pixels, fftLength: 1024);
        Assert.InRange(Error(actual, Transform(scan, 1, pixels, fftLength: 1024), pixels - 1), 0, 1e-6);
        Assert.Contains("two sweeps", Assert.Single(actual.Description.Warnings.Texts()));
    }

    [Fact]
    public void Other_records_with_several_bursts_are_named()
    {
        float[] scan = Fringes.Counts(512, 1, 2, zpd: 100);
        Assert.Contains("at samples 100 and 612", Assert.Single(Transform([.. scan, .. scan], 1, 1).Description.Warnings.Texts()));
        Assert.Contains("two centre bursts", Assert.Single(
            Transform([.. scan, .. scan.Reverse()], 1, 1, OptionalCorrections.None).Description.Warnings.Texts()));
    }

    [Fact]
    public void A_saved_calibration_splits_its_scenes_as_it_split_its_blackbodies()
    {
        var model = new InstrumentModel(2, 3) { Samples = 512, Scans = 2, Sweep = Sweep.Alternating, Storage = SampleType.Float32 };
        Cube Joined(Cube cube) => Cube.FromMemory<float>(
            RawSamples.Of<float>(cube), cube.Shape with { Scans = 1, Samples = 1024 }, cube.Attributes with { Sweep = Sweep.Forward });
        Cube[] views = [model.Observe(Scene.Blackbody(310)), model.Observe(Scene.Blackbody(370))];
        using var folder = new Support.Scratch();
        using (var joined = RadiometricCalibration.FromBlackbodies(Array.ConvertAll(views, Joined)))
        {
            joined.Save(folder["calibration.h5"]);
        }
        using Lab plain = new(model, RadiometricCalibration.FromBlackbodies(views)),
            saved = new(model, RadiometricCalibration.Open(folder["calibration.h5"]));
        var balanced = Scene.Blackbody(275);
        using var scene = model.Observe(balanced);
        Assert.Equal(plain.Measure(scene, balanced).Radiance, saved.Measure(Joined(scene), balanced).Radiance);
    }

    private static Gen<T> AnyOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    private static (SpectraDescription Description, float[][] Spectra) Transform(
        float[] counts, int height, int width, OptionalCorrections checks = OptionalCorrections.All, int? fftLength = null)
    {
        int samples = counts.Length / (height * width);
        using var cube = Cube.FromMemory<float>(counts, new(1, samples, height, width), new() { OpdStepCm = Fringes.StepCm });
        return Lab.Transform(cube, new() { FftLength = fftLength ?? samples, Corrections = checks }, new(), Device.Host);
    }

    private static double Error((SpectraDescription, float[][] Spectra) actual, (SpectraDescription, float[][] Spectra) right, int pixel) =>
        actual.Spectra[pixel].Zip(right.Spectra[pixel], (one, other) => Math.Abs(one - other)).Max() / right.Spectra[pixel].Max();
}
