using System.Numerics;
using FtirCube.Calibration;
using FtirCube.Corrections;
using FtirCube.Kernels;
using FtirCube.Kernels.Calibration;
using FtirCube.Kernels.Fourier;
using FtirCube.Kernels.Motion;
using FtirCube.Spectra;

namespace FtirCube.Motion;

/// <summary>
/// Gives each pixel the fringes that its neighbours recorded while they saw its part of the scene. Raw neighbours differ in gain, phase
/// and the instrument's own radiation. So a scan's radiance is transformed back into the fringes of an array whose pixels are all alike,
/// these are shifted frame by frame, and then transformed again.
/// </summary>
/// <param name="paths">For each scan, the pose of each sample in the forward direction.</param>
internal sealed class FringeResampler(TransformedCube cube, CalibrationPair calibrations, Pose[][] paths, Device device)
    : IResampler, IDisposable
{
    // A spectrum that is cut off would ring along the whole scan, so it is mirrored at its ends and fades out over so many channels.
    private readonly int fade = Math.Min(cube.Grid.Channels - 1, Math.Max(8, cube.Grid.Channels / 8));

    private readonly ImageShifter shifter = new(cube.Cube.Shape);
    private readonly Dictionary<Direction, Complex[]> responses = [];
    private PixelField? fringes;

    public double NoiseShare => shifter.NoiseShare;

    private int Channels => cube.Grid.Channels;

    /// <summary>Motion widens the band, which must not wrap around into itself.</summary>
    private ComplexFft Fft => field ??= new(RealFft.FastLength(Channels + 4 * fade));

    public void Keep(ScanProgram scan, Scratch spectrum)
    {
        var (program, response) = (scan.Program, Response(scan.Scan.Direction));
        var (sources, factors) = (new int[Fft.Length], new Complex[Fft.Length]);
        for (int channel = -fade; channel < Channels + fade; channel++)
        {
            int nearest = Math.Clamp(channel, 0, Channels - 1);
            sources[channel + fade] = 2 * nearest - channel;
            factors[channel + fade] = response[nearest] * Math.Pow(double.CosPi(0.5 * (channel - nearest) / (fade + 1)), 2);
        }
        var points = program.Scratch(2 * Fft.Length);
        program.Add(new PickPoints(spectrum, program.Table(sources), program.Table(factors), points));
        Fft.AddTo(program, points);
        program.Add(StoreField.All(points, program.Writes(fringes ??= device.CreateField(program.Pixels, points.Rows))));
    }

    public Scratch Resample(KernelProgram program, AlignedScan scan, PixelQuality[] flags)
    {
        foreach (var calibration in calibrations.Both)
        {
            QualityRules.Inherit(flags, calibration.Description.Quality);
        }

        // A forward transform has served as the inverse, which turns time around; a second one turns the channels around.
        double[] frequencies = cube.Frequencies.CyclesPerSample;
        double samplesPerPoint = (Channels - 1) / (frequencies[^1] - frequencies[0]) / Fft.Length;
        (int, Pose, double) Frame(int point)
        {
            double offset = -samplesPerPoint * (2 * point < Fft.Length ? point : point - Fft.Length);
            bool isRecorded = scan.Zpd + offset >= 0 && scan.Zpd + offset < paths[scan.Index].Length;
            return (2 * Fft.Position(point), SlowPart(paths[scan.Index], scan.Zpd + offset, Math.Max(1, samplesPerPoint)),
                isRecorded ? cube.Grid.Window.Weight(offset * cube.Grid.Scale.OpdStepCm) : 0);
        }
        var points = shifter.AddTo(
            program, fringes!, 2, Cores.Map(Fft.Length, Frame), Array.ConvertAll(flags, own => (own & PixelQuality.DoNotUse) == 0));
        Fft.AddTo(program, points);

        int[] sources = [.. Enumerable.Range(0, Channels).Select(channel => Fft.Position(Fft.Length - fade - channel))];
        Complex[] factors = Array.ConvertAll(Response(scan.Direction), response => 1 / (response * Fft.Length));
        var spectrum = program.Scratch(2 * Channels);
        program.Add(new PickPoints(points, program.Table(sources), program.Table(factors), spectrum));
        return spectrum;
    }

    public void Flag(PixelQuality[] flags) => shifter.Flag(flags);

    public void Dispose()
    {
        shifter.Dispose();
        fringes?.Dispose();
    }

    /// <summary>The pose without changes too fast for points so many samples apart. Those move fringes out of the band.</summary>
    private static Pose SlowPart(Pose[] path, double place, double spacing)
    {
        const int Lobes = 4;
        static double Sinc(double x) => Math.Abs(x) < 1e-9 ? 1 : double.SinPi(x) / (Math.PI * x);
        var (sum, total) = (default(Pose), 0.0);
        for (int sample = (int)Math.Ceiling(place - Lobes * spacing); sample < place + Lobes * spacing; sample++)
        {
            double weight = Sinc((sample - place) / spacing) * Sinc((sample - place) / (Lobes * spacing));
            (sum, total) = (sum + path[Math.Clamp(sample, 0, path.Length - 1)] * weight, total + weight);
        }
        return sum * (1 / total);
    }

    /// <summary>
    /// The usual pixel's complex responsivity, whose phase tells when each wavenumber has its burst. It is summed in steps from channel to
    /// channel, since the pixels' phases themselves may differ widely.
    /// </summary>
    private Complex[] Response(Direction direction)
    {
        if (!responses.TryGetValue(direction, out var response))
        {
            var (known, corrected) = (calibrations.Earlier.Description, cube.Corrected);
            Complex[][] pixels = [.. corrected.SoundPixels.Select(pixel => corrected.Sample[pixel])
                .Where(pixel => !known.Quality[pixel].HasFlag(PixelQuality.DoNotUse))
                .Select(calibrations.Earlier.Sweeps[direction].Coefficients.ComplexRows)];
            double phase = 0, least = 1e-3 * known.Summary.Responsivity.Max();
            responses[direction] = response = new Complex[Channels];
            for (int channel = 0, row = Coefficient.Responsivity; channel < Channels; channel++, row += 2)
            {
                phase += channel == 0 ? 0
                    : pixels.Aggregate(Complex.Zero, (sum, own) => sum + own[row] * Complex.Conjugate(own[row - 2])).Phase;
                response[channel] = Complex.FromPolarCoordinates(Math.Max(least, known.Summary.Responsivity[channel]), phase);
            }
        }
        return response;
    }
}
