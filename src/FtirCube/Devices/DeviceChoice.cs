using System.Globalization;
using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Kernels.Cpu;
using FtirCube.Kernels.Gpu;
using FtirCube.Processing;
using FtirCube.Storage;

namespace FtirCube.Devices;

/// <summary>Gives jobs the device that the user named. <see cref="AutomaticChoice"/> picks one for each job instead.</summary>
internal class DeviceChoice(Device device)
{
    private const long LeastMemoryBytes = 200_000_000;

    /// <summary>The named device, or else the CPU.</summary>
    public Device Device => device;

    public virtual IReadOnlyList<Warning> Warnings => [];

    public static DeviceChoice Open(ComputeOptions options)
    {
        if (options.MemoryBytes < LeastMemoryBytes)
        {
            throw new BadInputException(
                OptionName.Memory, $"{options.MemoryBytes / 1e6:0.###} MB is below the limit of {LeastMemoryBytes / 1e6} MB.",
                "Give a size such as 1GB.");
        }

        string name = options.Device.ToLowerInvariant();
        var (device, fault) = name is "auto" or "cpu" ? (new CpuDevice(), null) : Named(name).OpenShared();
        (device ?? throw Unusable(name, fault!)).Budget = new(options.FieldBytes, Spill);
        return name == "auto" ? new AutomaticChoice(device, DeviceList.Cards(), AutomaticChoice.StartSeconds()) : new DeviceChoice(device);
    }

    public static unsafe ForeignMemory Spill(long bytes)
    {
        var file = MappedFile.Temporary(bytes);
        return new((nint)file.Start, file);
    }

    /// <summary>Announces many jobs that will run side by side, and tells how many cards they may use once that is known.</summary>
    public virtual Task<int> Expect(IEnumerable<CubeShape> cubes) => Task.FromResult(device is CpuDevice ? 0 : 1);

    /// <summary>Runs a job, perhaps twice. A GPU may fail later, so the job must fetch all that it keeps.</summary>
    /// <param name="cubes">Those that it works through.</param>
    public virtual T Run<T>(IEnumerable<Cube> cubes, Func<Device, T> job)
    {
        try
        {
            return job(device);
        }
        catch (DeviceException error)
        {
            throw Unusable(device.Backend, error.Message);
        }
    }

    private static BadInputException Unusable(string name, string reason) =>
        new($"{OptionName.Device} {name}", reason, "`ftircube devices` lists what works here, and cpu always does.");

    private static GpuCandidate Named(string name)
    {
        string[] parts = name.Split(':', 2);
        int index = 0;
        if (parts[0] is not ("cuda" or "opencl" or "emulator")
            || (parts is [_, var number] && !int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out index)))
        {
            throw new BadInputException(
                $"{OptionName.Device} {name}", "there is no such device.", "Choose auto, cpu, cuda[:N], opencl[:N] or emulator.");
        }
        var candidates = parts[0] switch { "cuda" => GpuCatalog.Cuda, "opencl" => GpuCatalog.OpenCl, _ => [GpuCatalog.Emulator] };
        return index < candidates.Count ? candidates[index]
            : throw Unusable(name, $"this machine has {candidates.Count} {parts[0]} device(s) with a working driver.");
    }
}
