using System.Text.Json.Nodes;
using FtirCube.Cubes;
using FtirCube.Simulation;
using FtirCube.Substances;

namespace FtirCube.Tests.Characterization;

public sealed class GeometryTests : IDisposable
{
    private static readonly Substance Ammonia = SubstanceLibrary.BuiltIn.Select("ammonia").Substances[0];

    private static readonly InstrumentModel Array = new(7, 9)
    {
        Samples = 1500,
        PixelPitchMm = 1.1,
        OpticalAxis = (5.1, 3.7),
        WavenumberPolynomial = [0, 1.0002],
        DeadPixels = [11],
    };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("ammonia", 0.3, 333)]
    [InlineData("ammonia", 1.5, 333)]
    [InlineData("ethylene", 0.5, 240)]
    [InlineData("sf6", 0.5, 333)]
    public void The_optics_are_found_within_their_uncertainties_from_no_geometry_at_all(string name, double depth, double sourceK)
    {
        var gas = SubstanceLibrary.BuiltIn.Select(name).Substances[0];
        Record(Array, Scene.GasCell(gas, Leaks.Column(gas, depth), sourceK),
            stated => Unmeasured(stated) with { FocalLengthMm = null });

        var found = Characterize(name);

        AssertNear(86, found["focal_length_mm"], found["focal_length_uncertainty_mm"], 1);
        AssertNear(5.1, found["optical_axis_yx"][0], found["optical_axis_uncertainty_yx"][0], 0.1);
        AssertNear(3.7, found["optical_axis_yx"][1], found["optical_axis_uncertainty_yx"][1], 0.1);
        AssertNear(200, found["laser_scale_ppm"], found["laser_scale_uncertainty_ppm"], 20);
        Assert.Null(found["remaining_error_ppm"][1][2]);
    }

    [Fact]
    public void The_profile_lines_leave_nothing_to_correct()
    {
        Record(InstrumentModel.Morozov with { OpticalAxis = (0.9, 6.2), Noise = 0.02 }, Scene.GasCell(Ammonia, 200),
            stated => Unmeasured(stated) with { FocalLengthMm = 22 });

        var first = Characterize("ammonia", "--plot", scratch["error.png"]);
        File.WriteAllLines(scratch["profile.toml"], first["profile_lines"].AsArray().Select(line => (string)line));
        var second = Characterize("ammonia", "--instrument", scratch["profile.toml"]);

        Assert.Equal(18.5, (double)first["focal_length_mm"], 0.05);
        Assert.InRange((double)first["stated_error_rms_ppm"], 200, 1000);
        Assert.InRange((double)second["stated_error_rms_ppm"], 0, 3);
        Assert.True(File.Exists(scratch["error.png"]));
    }

    [Fact]
    public void One_row_leaves_the_axis_open_in_y()
    {
        Record(Array with { Height = 1, OpticalAxis = (0, 3.7), DeadPixels = [] }, Scene.GasCell(Ammonia, 200), Unmeasured);

        var found = Characterize("ammonia");

        AssertNear(3.7, found["optical_axis_yx"][1], found["optical_axis_uncertainty_yx"][1], 0.1);
        Assert.Null(found["optical_axis_uncertainty_yx"][0]);
    }

    [Fact]
    public void One_pixel_gives_only_the_laser_scale()
    {
        Record(Array with { Height = 1, Width = 1, OpticalAxis = null, DeadPixels = [] },
            Scene.GasCell(Ammonia, 200), Unmeasured);

        var found = Characterize("ammonia");

        AssertNear(200, found["laser_scale_ppm"], found["laser_scale_uncertainty_ppm"], 30);
        Assert.Null(found["focal_length_mm"]);
    }

    [Fact]
    public void Another_gas_several_gases_and_a_missing_pitch_are_refused()
    {
        Record(Array with { Height = 2, Width = 2, PixelPitchMm = null, DeadPixels = [] },
            Scene.GasCell(Ammonia, 200), Unmeasured);
        Tool.Run("calibrate", scratch["cold.h5"], scratch["hot.h5"], "-o", scratch["calibration.h5"]);
        object[] command =
            ["characterize", "geometry", scratch["cell.h5"], "--calibration", scratch["calibration.h5"], "--substances"];

        Assert.Contains("too weak or absent", Tool.Refusal([.. command, "sf6", "--pixel-pitch", 0.1]));
        Assert.Contains("one gas", Tool.Refusal([.. command, "ammonia,sf6"]));
        Assert.Contains("--pixel-pitch", Tool.Refusal([.. command, "ammonia"]));
    }

    private static CubeAttributes Unmeasured(CubeAttributes truth) => truth with
    {
        OpticalAxis = null,
        WavenumberPolynomial = null,
    };

    private static void AssertNear(double truth, JsonNode value, JsonNode uncertainty, double mostUncertainty)
    {
        Assert.InRange((double)uncertainty, 0, mostUncertainty);
        Assert.Equal(truth, (double)value, 4 * (double)uncertainty);
    }

    private void Record(InstrumentModel model, Scene cell, Func<CubeAttributes, CubeAttributes> misstate)
    {
        model.Write(scratch["cold.h5"], Scene.Blackbody(283), edit: misstate);
        model.Write(scratch["hot.h5"], Scene.Blackbody(343), edit: misstate);
        model.Write(scratch["cell.h5"], cell, edit: misstate);
    }

    private JsonNode Characterize(string gas, params object[] options)
    {
        Tool.Run(
            ["calibrate", scratch["cold.h5"], scratch["hot.h5"], "-o", scratch["calibration.h5"],
            .. options is ["--instrument", _] ? options : []]);
        return Tool.Ask(
            ["characterize", "geometry", scratch["cell.h5"], "--calibration", scratch["calibration.h5"],
            "--substances", gas, .. options]);
    }
}
