using FtirCube.Algebra;

namespace FtirCube.Motion;

/// <summary>
/// The centre burst spoils the poses around it, and so may a spike. The sound frames teach how a pose follows from those before it, and
/// each pose is then weighed between that prediction and its measurement. This is for one coordinate of a path.
/// </summary>
internal sealed class PathSmoother
{
    private const int Order = 24;

    // Frames whose error has this many times the usual variance teach nothing.
    private const double Doubtful = 25;

    // The errors in the burst are not all in the band: this share of their power passes any filter.
    private const double LeastLeak = 1e-3;

    private readonly double[] values, gains, variances;
    private readonly double usual, least;

    /// <param name="measured">Each frame's coordinate times its gain.</param>
    /// <param name="least">An RMS that counts as no motion.</param>
    public PathSmoother(double[] measured, double[] gains, double[] frameVariances, double least)
    {
        variances = Array.ConvertAll(Vectors.RunningMean(frameVariances, 2), variance => Math.Max(0, variance) + 1e-6 * least * least);
        (usual, Middle, this.gains, this.least) = (Statistics.Median(variances), Statistics.Median(measured), gains, least);
        values = [.. measured.Zip(gains, (value, gain) => value - gain * Middle)];
    }

    public double Middle { get; }

    /// <summary>Whether the sound frames vary by more than the least, and than their errors.</summary>
    public bool Moves =>
        values.Where((_, frame) => IsSound(frame)).DefaultIfEmpty().Average(value => value * value) > Math.Max(least * least, 4 * usual);

    /// <param name="isInBurst">There the errors have the fringes' frequencies, and all others are measured as well as ever.</param>
    public double[] Smooth(BandStop stop, Predicate<int> isInBurst)
    {
        double[] poses = [.. values.Zip(gains, (value, gain) => value / gain)];
        int[] teachers = [.. Enumerable.Range(0, values.Length - Order).Where(first => Enumerable.Range(first, Order + 1).All(IsSound))];
        double[] filter = teachers.Length >= 4 * Order ? PredictionErrorFilter(poses, teachers) : [-1, 1];
        double surprise = 1e-3 * usual
            + teachers.Select(first => Math.Pow(Vectors.Dot(filter, poses.AsSpan(first)), 2)).DefaultIfEmpty(1).Average();

        var system = new BandedSystem(values.Length, Math.Max(filter.Length, stop.Taps.Length));
        for (int frame = 0, start = -stop.Taps.Length / 2; frame < values.Length; frame++, start++)
        {
            system.Demand(frame, [gains[frame]], values[frame], variances[frame]);
            if (frame + filter.Length <= values.Length)
            {
                system.Demand(frame, filter, 0, surprise);
            }
            if (isInBurst(frame) && start >= 0 && start + stop.Taps.Length <= values.Length)
            {
                double leak = (stop.Leak + LeastLeak) * variances[start..(start + stop.Taps.Length)].Average();
                system.Demand(
                    start, Vectors.Product(stop.Taps, gains.AsSpan(start, stop.Taps.Length)), Vectors.Dot(stop.Taps, values.AsSpan(start)),
                    usual + leak);
            }
        }
        return Array.ConvertAll(system.Solve(), value => value + Middle);
    }

    private bool IsSound(int frame) => variances[frame] < Doubtful * usual && gains[frame] > 0.5;

    /// <summary>Its last tap is 1.</summary>
    private double[] PredictionErrorFilter(double[] poses, int[] firsts)
    {
        double[][] sums = [.. Enumerable.Range(0, Order).Select(_ => new double[Order + 1])];
        foreach (int first in firsts)
        {
            for (int row = 0; row < Order; row++)
            {
                Vectors.Add(sums[row], poses[first + row], poses.AsSpan(first));
            }
        }
        var normal = new double[Order, Order];
        for (int index = 0; index < normal.Length; index++)
        {
            var (row, column) = Math.DivRem(index, Order);
            normal[row, column] = sums[row][column] + (row == column ? 1e-3 * usual * firsts.Length : 0);
        }
        return [.. SmallSystem.Solve(normal, Array.ConvertAll(sums, row => -row[Order])), 1];
    }
}
