using FtirCube.Hdf5;

namespace FtirCube.Simulation;

/// <summary>How the camera moves during a cube. At the first scan's stated ZPD it hums about <see cref="Offset"/>.</summary>
internal sealed record Shake
{
    /// <summary>A tripod in the wind, with a cooler whose hum falls among the fringes.</summary>
    public static Shake Tripod => new() { SwayPixels = 0.3, HumPixels = 0.04, RollPixels = 0.03 };

    public int Seed { get; init; } = 1;

    /// <summary>The RMS of a random sway along each axis.</summary>
    public double SwayPixels { get; init; }

    /// <summary>The RMS of a random roll about the array's centre, as a shift of its corners.</summary>
    public double RollPixels { get; init; }

    /// <summary>How long sway and roll take to change.</summary>
    public double SwayFrames { get; init; } = 100;

    /// <summary>How long their speed takes to change. At 0 every frame gets a kick of its own.</summary>
    public double InertiaFrames { get; init; } = 3;

    /// <summary>The amplitude of a vibration along each axis.</summary>
    public double HumPixels { get; init; }

    /// <summary>The wavenumber whose fringes have that vibration's frequency.</summary>
    public double HumPerCm { get; init; } = 1010;

    /// <summary>A steady turn, from the cube's first frame to its last.</summary>
    public (double Y, double X) DriftPixels { get; init; }

    public (double Y, double X) Offset { get; init; }

    /// <summary>
    /// For all frames in time order. The pixel at (y, x) from the centre sees the scene at (y + Y + Roll x, x + X - Roll y).
    /// </summary>
    public (double Y, double X, double Roll)[] Path(InstrumentModel instrument)
    {
        int frames = instrument.Scans * instrument.Samples;
        int origin = instrument.IsBackward(0) ? instrument.Samples - 1 - instrument.StatedZpd : instrument.StatedZpd;
        double[] Along(int axis, double sway, double hum, double drift)
        {
            double phase = new RandomStream(Seed, axis, 0).Uniform();
            double[] path = [.. Sway(frames, axis).Select((unit, frame) => sway * unit + drift * frame / frames)];
            return [.. path.Select((place, frame) =>
                place - path[origin] + hum * double.SinPi(2 * (HumPerCm * instrument.OpdStepCm * frame + phase)))];
        }
        double[] down = Along(0, SwayPixels, HumPixels, DriftPixels.Y), across = Along(1, SwayPixels, HumPixels, DriftPixels.X);
        double[] roll = Along(2, RollPixels / double.Hypot(instrument.Height / 2.0, instrument.Width / 2.0), 0, 0);
        return [.. Enumerable.Range(0, frames).Select(frame => (down[frame] + Offset.Y, across[frame] + Offset.X, roll[frame]))];
    }

    /// <summary>Under the names that a result has for the measured path.</summary>
    public void WriteTo(Hdf5Output truth, InstrumentModel instrument)
    {
        var path = Path(instrument);
        truth.AddDimension("scan", instrument.Scans);
        truth.AddDimension("frame", instrument.Samples);
        truth.Write<double>("motion_y", Array.ConvertAll(path, pose => pose.Y), "pixel", "scan", "frame");
        truth.Write<double>("motion_x", Array.ConvertAll(path, pose => pose.X), "pixel", "scan", "frame");
        truth.Write<double>("motion_roll", Array.ConvertAll(path, pose => pose.Roll), "rad", "scan", "frame");
    }

    /// <summary>Noise through two low-pass filters, scaled to an RMS of 1 about its mean.</summary>
    private double[] Sway(int frames, int axis)
    {
        var random = new RandomStream(Seed, axis, 1);
        double push = 0, place = 0;
        var sway = new double[frames];
        for (int frame = -(int)(3 * SwayFrames); frame < frames; frame++)
        {
            push = push * Math.Exp(-1 / InertiaFrames) + random.Normal();
            sway[Math.Max(0, frame)] = place = place * Math.Exp(-1 / SwayFrames) + push;
        }
        double mean = sway.Average(), spread = Math.Sqrt(sway.Average(value => (value - mean) * (value - mean)));
        return Array.ConvertAll(sway, value => value / spread);
    }
}
