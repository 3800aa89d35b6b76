using FtirCube.Corrections;
using FtirCube.Kernels;
using FtirCube.Kernels.Motion;
using FtirCube.Spectra;

namespace FtirCube.Motion;

/// <summary>Lays a background view's radiance on the scene's, if the camera has turned between the two.</summary>
internal static class BackgroundRegistration
{
    private const int ImageChannels = 32;

    /// <summary>Returns both views. If it has to make a new background, it disposes the old one.</summary>
    public static CubeSpectra[] Apply(CubeSpectra scene, CubeSpectra background, Device device, CancellationToken cancellation)
    {
        var (shape, other) = (scene.Cube.Shape, background.Cube.Shape);
        if ((shape.Height, shape.Width) != (other.Height, other.Width) || Math.Min(shape.Height, shape.Width) < ViewImage.LeastSide)
        {
            return [scene, background];
        }

        // A plume has no edges in the background view.
        var image = ImageOf(background, device, cancellation);
        if (Landmarks.In(image) is not [_, ..] landmarks)
        {
            return [scene, background];
        }
        var known = scene.Description;
        if (new Registration(image, landmarks).PoseOf(ImageOf(scene, device, cancellation)) is not { } ofScene)
        {
            Warning warning = new(WarningCode.BackgroundDiffers,
                $"{background.Cube.Name} could not be laid on {scene.Cube.Name}: the camera turned by over "
                + $"{Registration.Reach} pixels, or it shows another view. It is used as it is.");
            return [scene with { Description = known with { Warnings = [.. known.Warnings, warning] } }, background];
        }
        var pose = default(Pose) - ofScene;
        return
        [
            scene with { Description = known with { Motion = known.Motion with { Background = pose } } },
            ofScene == default ? background : Shifted(background, pose, device, cancellation),
        ];
    }

    private static ViewImage ImageOf(CubeSpectra view, Device device, CancellationToken cancellation)
    {
        using var sums = device.CreateField(view.Values.Pixels, 1);
        var program = new KernelProgram(sums.Pixels);
        int stride = Math.Max(1, view.Values.Rows / ImageChannels);
        float[] weights = [.. Enumerable.Repeat(1f, view.Values.Rows / stride)];
        program.Add(new SumRows(program.Reads(view.Values), stride, program.Table(weights), program.Writes(sums)));
        device.Run(program, cancellation: cancellation);
        return ViewImage.Of(view.Cube.Shape, sums, view.Description.Quality, noise: 0);
    }

    private static CubeSpectra Shifted(CubeSpectra view, Pose pose, Device device, CancellationToken cancellation)
    {
        using var shifter = new ImageShifter(view.Cube.Shape);
        PixelQuality[] quality = [.. view.Description.Quality];
        var values = device.CreateField(view.Values.Pixels, view.Values.Rows);
        try
        {
            var program = new KernelProgram(values.Pixels);
            var shifted = shifter.AddTo(
                program, view.Values, 1, [.. Enumerable.Range(0, values.Rows).Select(row => (row, pose, 1.0))],
                Array.ConvertAll(quality, flags => !flags.HasFlag(PixelQuality.DoNotUse)));
            program.Add(StoreField.All(shifted, program.Writes(values)));
            device.Run(program, cancellation: cancellation);
        }
        catch
        {
            values.Dispose();
            throw;
        }
        shifter.Flag(quality);
        view.Values.Dispose();
        return view with { Values = values, Description = view.Description with { Quality = quality } };
    }
}
