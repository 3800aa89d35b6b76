using FtirCube.Kernels.Gpu;

namespace FtirCube.Tests.Kernels;

public class PtxTests
{
    public static TheoryData<string> Kernels => [.. KernelSources.Entries.Keys];

    [Theory]
    [MemberData(nameof(Kernels))]
    public void A_kernel_compiles_to_PTX_without_float64_local_memory_or_calls(string kernel)
    {
        string ptx = KernelSources.Ptx(kernel);
        Assert.Contains(".entry", ptx);
        Assert.Matches(@"\bst(\.global)?\.f32", ptx);
        Assert.DoesNotContain(".f64", ptx);
        Assert.DoesNotContain(".uni", ptx);
        Assert.DoesNotContain(".local", ptx);
        Assert.DoesNotMatch(@"\bcall\b", ptx);
    }

    [Fact]
    public void A_load_stays_before_the_barrier_that_it_precedes()
    {
        // The kernel's last meeting lets every member read the mean before the first overwrites it, which that does at once.
        string ptx = KernelSources.Ptx("SteadyBrightness");
        Assert.Matches(@"^bar\.sync(?:(?!ld\.global)[\s\S])*?\bbra\b", ptx[ptx.LastIndexOf("bar.sync", StringComparison.Ordinal)..]);
    }
}
