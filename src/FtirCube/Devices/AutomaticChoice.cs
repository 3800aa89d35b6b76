using System.Globalization;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Kernels.Gpu;

namespace FtirCube.Devices;

/// <summary>
/// What <c>auto</c> does. Cards are started, in the background, only once there is enough work to repay that. A job goes to a card
/// that is ready and has room, and otherwise to the CPU; so does, with a warning, one whose card fails.
/// </summary>
/// <param name="candidates">In order. They are read no further than need be, since that starts drivers.</param>
/// <param name="startSeconds">What starting a card and compiling its kernels is taken to cost.</param>
internal sealed class AutomaticChoice(Device cpu, IEnumerable<GpuCandidate> candidates, double startSeconds) : DeviceChoice(cpu)
{
    public const string StartVariable = "FTIRCUBE_GPU_START_SECONDS";

    private const double UsualStartSeconds = 5;

    // One core's pace. Detection costs each pixel about as much as a thousand samples do.
    private const double SamplesPerSecond = 2.5e8, SamplesPerPixel = 1000;

    // The host still reads, decides and writes.
    private const double ShareThatCardSaves = 0.5;

    private readonly Lock gate = new();
    private readonly List<Card> cards = [];
    private volatile IReadOnlyList<Warning> warnings = [];
    private Task<int>? starting;
    private double savingSoFar;

    /// <summary>A scene's host has much to do between its kernels, so it takes several to keep a card busy.</summary>
    public static int JobsPerCard => Math.Clamp(Environment.ProcessorCount / 4, 3, 8);

    public override IReadOnlyList<Warning> Warnings => warnings;

    public static double StartSeconds() => Environment.GetEnvironmentVariable(StartVariable) is not [_, ..] text ? UsualStartSeconds
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds) && seconds >= 0 ? seconds
        : throw new BadInputException(StartVariable, $"'{text}' is no number of seconds.", "Set it to one such as 2.5, or unset it.");

    public override Task<int> Expect(IEnumerable<CubeShape> cubes)
    {
        lock (gate)
        {
            return cubes.Any() && cubes.Sum(Saving) >= startSeconds ? Start(int.MaxValue) : Task.FromResult(0);
        }
    }

    public override T Run<T>(IEnumerable<Cube> cubes, Func<Device, T> job)
    {
        if (Take(cubes.Sum(cube => Saving(cube.Shape))) is { } card)
        {
            try
            {
                T result = job(card.Device);
                card.HasCompiled = true;
                return result;
            }
            catch (DeviceException error)
            {
                Retire(card, $"{error.Message} The CPU is used instead.");
            }
            finally
            {
                Interlocked.Decrement(ref card.Jobs);
            }
        }

        return job(Device);
    }

    /// <summary>The seconds that a card would save on a cube.</summary>
    private static double Saving(CubeShape cube) => ShareThatCardSaves * cube.Pixels
        * ((double)cube.Scans * cube.Samples + SamplesPerPixel) / SamplesPerSecond / Environment.ProcessorCount;

    /// <summary>Only a job that repays the start by itself waits for it. Cube after cube get a card in time.</summary>
    private Card? Take(double saving)
    {
        Task started;
        lock (gate)
        {
            savingSoFar += saving;
            started = savingSoFar >= startSeconds ? Start(1) : Task.CompletedTask;
        }

        (saving >= startSeconds ? started : Task.CompletedTask).Wait();
        lock (gate)
        {
            // While a card compiles, further jobs would only wait for that.
            var card = cards.Where(card => card.Jobs < (card.HasCompiled ? JobsPerCard : 1)).MinBy(card => card.Jobs);
            if (card is not null)
            {
                Interlocked.Increment(ref card.Jobs);
            }

            return card;
        }
    }

    private Task<int> Start(int mostCards) => starting ??= Task.Factory.StartNew(
        () => candidates.Where(Open).Take(mostCards).Count(),
        CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private bool Open(GpuCandidate candidate)
    {
        var (device, fault) = candidate.OpenShared();
        lock (gate)
        {
            if (device is null)
            {
                warnings = [.. warnings, new(WarningCode.DeviceNotUsed, $"{candidate.Id} ({candidate.Name}) is not used: {fault}")];
                return false;
            }

            device.Budget = Device.Budget;
            cards.Add(new(device));
            return true;
        }
    }

    private void Retire(Card card, string cause)
    {
        lock (gate)
        {
            warnings = cards.Remove(card) ? [.. warnings, new(WarningCode.DeviceNotUsed, cause)] : warnings;
        }
    }

    private sealed class Card(Device device)
    {
        public int Jobs;
        public volatile bool HasCompiled;

        public Device Device => device;
    }
}
