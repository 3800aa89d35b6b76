using ILGPU;
using ILGPU.Runtime;

namespace FtirCube.Kernels.Gpu;

/// <summary>A tile of raw samples on its way up: page-locked memory on the host, and its twin on the device.</summary>
internal sealed unsafe class SampleStage : IDisposable
{
    private const int PixelsPerRead = 256;
    private readonly HostBuffer host;
    private readonly PageLockScope<float> locked;
    private readonly MemoryBuffer1D<float, Stride1D.Dense> device;

    public SampleStage(Accelerator accelerator, int bytes)
    {
        Bytes = bytes;
        host = HostBuffer.Rent(bytes);
        locked = accelerator.CreatePageLockFromPinned<float>((nint)host.Pointer, bytes / sizeof(float));
        device = accelerator.Allocate1D<float>(bytes / sizeof(float));
    }

    public int Bytes { get; }

    public ArrayView<float> View => device.View.BaseView;

    public void Read(SampleFeed feed, int firstPixel, int pixelCount) =>
        Cores.Runs(pixelCount, PixelsPerRead, (first, end) =>
            feed.Read(firstPixel + first, end - first, new(host.Pointer + feed.TileBytes(first), feed.TileBytes(end - first))));

    public void BeginUpload(AcceleratorStream stream, int bytes) =>
        View.SubView(0, bytes / sizeof(float)).CopyFromCPUUnsafeAsync(stream, ref *(float*)host.Pointer, bytes / sizeof(float));

    public void Dispose()
    {
        device.Dispose();
        locked.Dispose();
        host.Dispose();
    }
}
