using CsCheck;
using FtirCube.Kernels;

namespace FtirCube.Tests.Kernels;

public class CoresTests
{
    [Fact]
    public void Nested_loops_of_several_callers_visit_every_item_once() =>
        Gen.Select(Gen.Int[0, 40], Gen.Int[0, 300], Gen.Int[1, 50]).Seeded().Sample((outer, inner, atOnce) => Parallel.For(0, 3, caller =>
        {
            using var core = caller == 0 ? Occupancy.Enter() : null;
            int[] visits = new int[outer * inner];
            Cores.For(outer, row => Cores.For(inner, atOnce, column => Interlocked.Increment(ref visits[row * inner + column])));
            Assert.DoesNotContain(visits, count => count != 1);
        }), iter: 200, threads: 1);

    [Fact]
    public void Runs_of_pixels_come_back_in_order_and_without_gaps() =>
        Assert.All((int[])[0, 1, 4095, 4096, 4097, 8192, 20_001], pixels => Assert.Equal(
            Enumerable.Range(0, pixels),
            Cores.OverPixels(pixels, (first, end) => Enumerable.Range(first, end - first)).SelectMany(run => run)));

    [Fact]
    public void The_first_failing_item_is_thrown_after_every_worker_has_given_back_its_space() =>
        Gen.Int[0, 199].Seeded().Sample(firstBad =>
        {
            List<MemoryStream> spaces = [];
            var error = Assert.Throws<BadInputException>(() => Cores.Share(200, 4, () =>
            {
                var space = new MemoryStream();
                lock (spaces)
                {
                    spaces.Add(space);
                }
                return new(item =>
                {
                    Thread.SpinWait(200);
                    if (item >= firstBad)
                    {
                        throw new BadInputException($"item {item}");
                    }
                }, space);
            }));
            Assert.Equal($"item {firstBad}", error.Message);
            Assert.DoesNotContain(spaces, space => space.CanRead);
        }, iter: 50, threads: 1);

    [Fact]
    public void The_span_is_the_longest_chain_through_nested_loops()
    {
        var clock = new SteppedClock();
        var (work, span) = CriticalPath.Of(() =>
        {
            clock.Seconds += 2;
            Cores.SideBySide(() => clock.Seconds += 5, () =>
            {
                Cores.For(4, item => clock.Seconds += item + 1);
                return clock.Seconds += 3;
            });
            Cores.For(3, _ => clock.Seconds += 1);
        }, clock);
        Assert.Equal((2 + 5 + 10 + 3 + 3, 2 + (4 + 3) + 1), (work, span));
    }

    private sealed class SteppedClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
