using CsCheck;
using FtirCube.Cubes;
using FtirCube.Results;

namespace FtirCube.Tests.Results;

public class CloudFinderTests
{
    [Fact]
    public void Pixels_join_by_corners_but_not_around_the_end_of_a_row()
    {
        string[] picture = ["1....7", "3.2...", ".5...."];
        var scene = new MadeUpScene(3, 6);
        using var result = scene.With(scene.Gas("ammonia", (y, x) => char.GetNumericValue(picture[y][x])));

        Assert.Equal([(1, 7.0), (4, 5.0)], result.Clouds.Select(cloud => (cloud.Pixels, cloud.ConfidenceSigma)));
        Assert.Equal((3 + 2 + 2 * 5) / 11.0, result.Clouds[1].CentroidY, 1e-9);
        Assert.Equal((2 * 2 + 5) / 11.0, result.Clouds[1].CentroidX, 1e-9);
        Assert.Equal(11 / 4.0, result.Clouds[1].MeanColumnPpmM);
        Assert.All(result.Clouds, cloud => Assert.True(cloud.TouchesEdge));
    }

    [Fact]
    public void Regions_share_out_the_detected_pixels_and_never_touch() =>
        Gen.Select(Gen.Int[1, 9], Gen.Int[1, 9], Gen.Int[0, 2].Array[81]).Seeded().Sample(
            (height, width, levels) =>
            {
                var map = new MadeUpScene(height, width).Gas("gas", (y, x) => levels[y * 9 + x] - 1);
                var owners = CloudFinder.Regions([map], new(height, width, null))
                    .SelectMany(region => region.Pixels.Select(pixel => (Y: pixel / width, X: pixel % width, Region: region)))
                    .ToList();
                return owners.Select(owner => owner.Y * width + owner.X).Order().SequenceEqual(
                        Enumerable.Range(0, height * width).Where(pixel => map.Detected[pixel]))
                    && owners.All(
                        a => owners.All(b => a.Region == b.Region || Math.Abs(a.Y - b.Y) > 1 || Math.Abs(a.X - b.X) > 1));
            },
            iter: 200, threads: 1);

    [Fact]
    public void A_slab_has_the_size_and_mass_that_follow_from_its_molecules()
    {
        var scene = new MadeUpScene(30, 40) { DistanceM = 500 };
        var gas = scene.Gas("ammonia", (y, x) => y is >= 10 and < 20 && x is >= 10 and < 30 ? 100 : 0);
        gas.SharedRelativeUncertainty = 0.006;
        using var result = scene.With(gas);

        var cloud = Assert.Single(result.Clouds);
        Assert.Equal(20, cloud.WidthMrad.Value, 0.001);
        Assert.Equal(10, cloud.WidthM.Value, 0.001);
        Assert.Equal(5, cloud.HeightM.Value, 0.001);
        Assert.False(cloud.TouchesEdge);
        double kg = 100 * 2.479e15 * (1000 * 500) / 6.02214e23 * 0.017031;
        Assert.Equal(1, cloud.MassKg.Value / kg, 0.001);
        Assert.Equal(double.Hypot(0.008 / Math.Sqrt(200), 0.006), cloud.MassUncertaintyKg.Value / cloud.MassKg.Value, 1e-6);
    }

    [Fact]
    public void A_telescope_or_a_map_sets_the_scale_in_place_of_the_optics()
    {
        static Cloud Slab(MadeUpScene scene) =>
            scene.With(scene.Gas("ammonia", (y, x) => y is >= 10 and < 20 && x is >= 10 and < 30 ? 100 : 0)).Clouds.Single();
        var scene = new MadeUpScene(30, 40) { DistanceM = 500 };
        Cloud plain = Slab(scene), zoomed = Slab(scene with { PixelAngleMrad = 0.25 });
        var mapped = Slab(scene with { DistanceM = null, Georeference = Georeference.Of([0, 0, 2, 0, 3, 0], "ft") });

        Assert.Equal(1 / 4.0, zoomed.WidthMrad.Value / plain.WidthMrad.Value, 1e-4);
        Assert.Equal(1 / 16.0, zoomed.MassKg.Value / plain.MassKg.Value, 1e-4);
        Assert.Equal(60 * 0.3048, mapped.WidthM.Value, 1e-4);
        Assert.Equal(6 * 0.3048 * 0.3048 / 0.25, mapped.MassKg.Value / plain.MassKg.Value, 1e-3);
    }

    [Fact]
    public void A_map_that_is_not_true_to_scale_gives_no_mass()
    {
        var map = Georeference.Of([0, 2, 0, 8e6, 0, -2], "m") with { Wkt = """PROJCS["a",PROJECTION["Mercator_1SP"]]""" };
        var scene = new MadeUpScene(4, 4) { Georeference = map };
        using var result = scene.With(scene.Gas("ammonia", (_, _) => 5));

        Assert.Null(result.Clouds.Single().MassKg);
        Assert.Contains("true to scale", Assert.Single(CloudFinder.Caveats(result.GasMaps, result.Spectra, null)).Text);
    }

    [Fact]
    public void A_wide_view_holds_the_solid_angle_of_its_pyramid()
    {
        var scene = new MadeUpScene(100, 100) { DistanceM = 1, PixelAngleMrad = 20 };
        var gas = scene.Gas("ammonia", (_, _) => 1);

        // A face of a cube is a sixth of the sphere.
        Assert.Equal(4 * Math.PI / 6, scene.With(gas).Clouds.Single().MassKg.Value / gas.KgPerM2PerPpmM().Value, 1e-3);
    }

    [Fact]
    public void What_cannot_be_known_is_null_and_a_warning_says_why()
    {
        var scene = new MadeUpScene(4, 4) { DistanceM = 500 };
        var nameless = scene.Gas("blend", (y, _) => y, molarMass: null);
        Array.Fill(nameless.Column, float.NaN);
        using SceneResult withOptics = scene.With(nameless), without = (scene with { Geometry = null }).With(nameless);

        Assert.True(withOptics.Clouds is [{ WidthM: > 0, MeanColumnPpmM: null, MassKg: null, CentroidY: 2, CentroidX: 1.5 }]);
        Assert.Contains("molar mass", Assert.Single(CloudFinder.Caveats(withOptics.GasMaps, withOptics.Spectra, 500)).Text);
        Assert.True(without.Clouds is [{ WidthMrad: null, WidthM: null }]);
        Assert.Contains("focal_length_mm", Assert.Single(CloudFinder.Caveats(without.GasMaps, without.Spectra, 500)).Text);
    }
}
