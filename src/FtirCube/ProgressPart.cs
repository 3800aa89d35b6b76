namespace FtirCube;

/// <summary>Reports one part of a job as a share of the whole.</summary>
internal sealed class ProgressPart(IProgress<double>? whole, double start, double share) : IProgress<double>
{
    public static ProgressPart Of(IProgress<double>? whole, int part, int parts) => new(whole, (double)part / parts, 1.0 / parts);

    public void Report(double value) => whole?.Report(start + share * value);
}
