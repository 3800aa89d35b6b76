using FtirCube.Cubes;
using FtirCube.Devices;
using FtirCube.Kernels;
using FtirCube.Kernels.Cpu;
using FtirCube.Kernels.Gpu;
using FtirCube.Simulation;

namespace FtirCube.Tests.Devices;

public sealed class AutomaticChoiceTests : IDisposable
{
    private readonly Cube small = new InstrumentModel(2, 2) { Samples = 128 }.Observe(Scene.Blackbody(300));
    private readonly Device cpu = new CpuDevice(), first = new CpuDevice(), second = new CpuDevice();

    public void Dispose() => small.Dispose();

    [Fact]
    public async Task Small_jobs_start_no_driver()
    {
        var untouchable = Enumerable.Range(0, 1).Select<int, GpuCandidate>(_ => throw new InvalidOperationException());
        var choice = new AutomaticChoice(cpu, untouchable, 5);
        Assert.Equal(0, await choice.Expect([new(1, 2048, 256, 320)]));
        Assert.Same(cpu, choice.Run([small], device => device));
        Assert.Empty(choice.Warnings);
    }

    [Fact]
    public void A_large_job_waits_for_the_first_card_that_works()
    {
        GpuCandidate[] cards =
        [
            TestDevices.Card(() => throw new EntryPointNotFoundException("The driver is too old")), TestDevices.Card(() => first, 1),
            TestDevices.Card(() => throw new InvalidOperationException(), 2),
        ];
        var choice = new AutomaticChoice(cpu, cards, 0);
        Assert.Same(first, choice.Run([small], device => device));
        Assert.Equal(["cuda:0 (card 0) is not used: The driver is too old."], choice.Warnings.Texts());
    }

    [Fact]
    public void Many_small_jobs_get_a_card_once_they_would_have_repaid_it()
    {
        // A job of four pixels saves 9 microseconds, over the number of cores.
        var choice = new AutomaticChoice(cpu, [TestDevices.Card(() => first)], 1e-3 / Environment.ProcessorCount);
        Assert.All(Enumerable.Range(0, 100), _ => Assert.Same(cpu, choice.Run([small], device => device)));
        Assert.True(SpinWait.SpinUntil(() => choice.Run([small], device => device) == first, TimeSpan.FromMinutes(1)));
    }

    [Fact]
    public async Task A_campaign_starts_on_the_CPU_and_then_fills_every_card()
    {
        using var driver = new SemaphoreSlim(0);
        var choice = new AutomaticChoice(
            cpu, [TestDevices.Card(() => driver.Wait(TimeSpan.FromMinutes(1)) ? first : null), TestDevices.Card(() => second, 1)], 5);
        var cards = choice.Expect(Enumerable.Repeat(new CubeShape(1, 2048, 256, 320), 100_000));
        Device[] AtOnce(int jobs) => jobs == 0 ? [] : choice.Run<Device[]>([small], device => [device, .. AtOnce(jobs - 1)]);
        Assert.Equal([cpu, cpu], AtOnce(2));

        driver.Release();
        Assert.Equal(2, await cards);
        Assert.Equal([first, second, cpu, cpu], AtOnce(4));
        Assert.Equal([.. Enumerable.Repeat<Device[]>([first, second], AutomaticChoice.JobsPerCard).SelectMany(both => both), cpu],
            AtOnce(2 * AutomaticChoice.JobsPerCard + 1));
    }

    [Fact]
    public async Task A_card_that_fails_is_given_up_with_one_warning_and_the_others_go_on()
    {
        var choice = new AutomaticChoice(cpu, [TestDevices.Card(() => first), TestDevices.Card(() => second, 1)], 0);
        await choice.Expect([small.Shape]);
        Device Job(Device device) => device == first ? throw new DeviceException("It is gone.") : device;
        Assert.Equal([cpu, second, second], Enumerable.Range(0, 3).Select(_ => choice.Run([small], Job)));
        Assert.Equal(["It is gone. The CPU is used instead."], choice.Warnings.Texts());
    }
}
