using System.Numerics;
using System.Numerics.Tensors;

namespace FtirCube.Simulation;

/// <summary>
/// The light that reaches each pixel in each frame, in counts: the level R (L + F) and the fringes of R (L - F), where L is the
/// scene and F the instrument's own radiance (Dvoruk et al. 2002, eq. 4).
/// </summary>
internal sealed class Interferometer
{
    private readonly InstrumentModel instrument;
    private readonly Exposure exposure;
    private readonly PixelSpectrum radiance;
    private readonly bool uniform;
    private readonly FringeSynthesizer synthesizer;
    private readonly double[] countsPerRadiance;
    private readonly double housingLevel;
    private readonly Dictionary<bool, (Weighting Response, Envelope Housing)> directions = [];
    private readonly Ray[][] raysOfScan;
    private readonly (double Offset, double Weight)[] acrossPixel;
    private readonly ShakenView? shaken;

    public Interferometer(InstrumentModel instrument, Scene scene, Exposure exposure)
    {
        (this.instrument, this.exposure) = (instrument, exposure);
        var band = new Passband(instrument);
        var grid = band.GridFor(scene);
        (radiance, uniform) = (scene.Prepare(grid), scene.IsUniform);
        acrossPixel = MirrorDrive.Average(instrument.SpreadsAngles);
        raysOfScan = [.. Enumerable.Range(0, instrument.Scans).Select(scan => instrument.Drive.Trace(DrivePositions(scan)))];
        double zpdSpread = Math.Abs(instrument.ZpdTilt.Y) + Math.Abs(instrument.ZpdTilt.X) + instrument.PixelScatter;
        double farthest = raysOfScan.SelectMany(rays => rays).Max(ray => Math.Abs(TensorPrimitives.MaxMagnitude(ray.OpdCm)));
        synthesizer = new(band.Wavenumbers, farthest + zpdSpread * instrument.OpdStepCm);

        countsPerRadiance = Array.ConvertAll(band.Wavenumbers, wavenumber => band.Responsivity(wavenumber) * band.Step);
        double[] housing = grid.Planck(exposure.HousingK);
        housingLevel = TensorPrimitives.Dot(housing, countsPerRadiance);
        var lead = Complex.FromPolarCoordinates(band.Step, instrument.EmissionPhaseRadians);
        foreach (bool backward in Enumerable.Range(0, instrument.Scans).Select(instrument.IsBackward).Distinct())
        {
            var envelope = synthesizer.NewEnvelope();
            var response = synthesizer.Weigh(wavenumber => band.Response(wavenumber, backward) * lead);
            synthesizer.Tabulate(housing, response, envelope, new double[synthesizer.ScratchLength]);
            directions[backward] = (synthesizer.Weigh(wavenumber => band.Response(wavenumber, backward) * band.Step), envelope);
        }
        shaken = exposure.Shake is { } shake && !uniform
            ? new(instrument, shake, synthesizer, pixel => new Probe(this).Light(pixel)) : null;
    }

    /// <summary>Where the mirror should be in each stored frame.</summary>
    private double[] DrivePositions(int scan)
    {
        double zpd = instrument.StatedZpd + instrument.ZpdOffset + exposure.ZpdShifts[scan % exposure.ZpdShifts.Count];
        double[] positions = new double[instrument.Samples];
        for (int frame = 0; frame < positions.Length; frame++)
        {
            int taken = frame + exposure.DroppedFrames.Count(lost => lost.Scan == scan && lost.Frame <= frame)
                - exposure.RepeatedFrames.Count(twice => twice.Scan == scan && twice.Frame < frame);
            positions[frame] =
                ((instrument.IsBackward(scan) ? positions.Length - 1 - taken : taken) - zpd) * instrument.OpdStepCm;
        }
        return positions;
    }

    /// <summary>One thread's way through the pixels: <see cref="Aim"/> at one, then take its scans.</summary>
    public sealed class Probe(Interferometer optics)
    {
        private readonly InstrumentModel instrument = optics.instrument;
        private readonly FringeSynthesizer synthesizer = optics.synthesizer;
        private readonly double[] spectrum = new double[optics.countsPerRadiance.Length];
        private readonly double[] scratch = new double[optics.synthesizer.ScratchLength];
        private readonly double[] opdCm = new double[optics.instrument.Samples], weights = new double[optics.instrument.Samples];
        private readonly Dictionary<bool, Envelope> scene =
            optics.directions.ToDictionary(pair => pair.Key, _ => optics.synthesizer.NewEnvelope());
        private readonly Envelope difference = optics.synthesizer.NewEnvelope();
        private int pixel = -1;
        private double sceneLevel, gain, emittance, zpdCm, phase;

        public void Aim(int nextPixel)
        {
            if (pixel < 0 || !optics.uniform)
            {
                optics.radiance(nextPixel, spectrum, scratch.AsSpan(0, spectrum.Length));
                sceneLevel = TensorPrimitives.Dot(spectrum, optics.countsPerRadiance);
                foreach (var (backward, envelope) in scene)
                {
                    synthesizer.Tabulate(spectrum, optics.directions[backward].Response, envelope, scratch);
                }
            }
            pixel = nextPixel;
            var random = new RandomStream(instrument.Seed, pixel);
            double scatter = instrument.PixelScatter, hours = optics.exposure.Hours;
            double tilt = instrument.ZpdTilt.Y * FromCentre(pixel / instrument.Width, instrument.Height)
                + instrument.ZpdTilt.X * FromCentre(pixel % instrument.Width, instrument.Width);
            gain = (1 + 0.05 * scatter * random.Normal()) * (1 + instrument.GainDriftPerHour * hours);
            emittance =
                instrument.Emittance * (1 + 0.02 * scatter * random.Normal()) * (1 + instrument.EmittanceDriftPerHour * hours);
            zpdCm = (tilt + 0.05 * scatter * random.Normal()) * instrument.OpdStepCm;
            phase = 0.05 * scatter * random.Normal();
        }

        /// <summary>It holds until this probe is aimed again.</summary>
        public SceneLight Light(int ofPixel)
        {
            Aim(ofPixel);
            return new(sceneLevel, scene);
        }

        public void Scan(int scan, Span<double> signal)
        {
            bool backward = instrument.IsBackward(scan);
            signal.Clear();
            if (optics.exposure.Flicker is { } flicker && (flicker.Pixels?.Contains(pixel) ?? true))
            {
                AddLight(scene[backward], sceneLevel, scan, signal);
                double zpdFrame = backward ? signal.Length - 1 - instrument.StatedZpd : instrument.StatedZpd;
                for (int frame = 0; frame < signal.Length; frame++)
                {
                    signal[frame] *= flicker.Fraction * double.SinPi(2 * flicker.Cycles * (frame - zpdFrame) / signal.Length);
                }
            }
            difference.SetToSum(scene[backward], optics.directions[backward].Housing, -emittance);
            AddLight(difference, sceneLevel + emittance * optics.housingLevel, scan, signal, optics.shaken);
        }

        private static double FromCentre(int index, int count) => count == 1 ? 0 : index / (count - 1.0) - 0.5;

        private void AddLight(Envelope envelope, double level, int scan, Span<double> signal, ShakenView? shaken = null)
        {
            foreach (var (down, downWeight) in optics.acrossPixel)
            {
                foreach (var (along, alongWeight) in optics.acrossPixel)
                {
                    double cos = CosAngle(pixel / instrument.Width + down, pixel % instrument.Width + along);
                    foreach (var ray in optics.raysOfScan[scan])
                    {
                        TensorPrimitives.Subtract(ray.OpdCm, zpdCm, opdCm);
                        TensorPrimitives.Multiply(opdCm, cos, opdCm);
                        TensorPrimitives.Multiply(ray.Weights, gain * downWeight * alongWeight, weights);
                        synthesizer.AddFringes(envelope, opdCm, weights, phase, signal);
                        double share = downWeight * alongWeight / optics.raysOfScan[scan].Length;
                        shaken?.AddLight(pixel, scan, opdCm, weights, phase, gain * share, signal);
                    }
                }
            }
            TensorPrimitives.Add(signal, gain * level, signal);
        }

        /// <summary>An oblique ray travels this share of the path difference (Morozov et al. 2015, eq. 3).</summary>
        private double CosAngle(double y, double x)
        {
            double distanceMm = double.Hypot(y - instrument.Axis.Y, x - instrument.Axis.X) * (instrument.PixelPitchMm ?? 0);
            return Math.Cos(Math.Atan(distanceMm / instrument.FocalLengthMm));
        }
    }
}
