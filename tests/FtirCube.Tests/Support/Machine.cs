using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace FtirCube.Tests.Support;

/// <summary>The programs and data that this machine offers to tests.</summary>
internal static class Machine
{
    private static readonly Lazy<string?> PythonWithH5py = new(() => FindPython("h5py, numpy"));
    private static readonly Lazy<string?> PythonWithExchange = new(() => FindPython("xarray, netCDF4, spectral"));

    private static string? DataFolder => Environment.GetEnvironmentVariable("FTIRCUBE_TEST_DATA");

    /// <summary>The root of the checkout, where tests find stored files and the docs.</summary>
    public static string Repository { get; } = Path.GetFullPath(Path.Combine(ThisFile(), "../../../.."));

    /// <summary>A path in the folder of measured data.</summary>
    public static string Data(string relativePath) => Path.Combine(DataFolder, relativePath);

    public static string? ReasonToSkip(Needs needs)
    {
        if (Environment.GetEnvironmentVariable("FTIRCUBE_TEST_ALL") is not null)
        {
            // Tools can be installed, so their absence is a failure. Measured data cannot, and are demanded only once named.
            needs &= string.IsNullOrEmpty(DataFolder) ? Needs.MeasuredData : 0;
        }
        return Enum.GetValues<Needs>().Where(need => needs.HasFlag(need)).Select(Missing).FirstOrDefault(reason => reason is not null);
    }

    public static string? Find(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Append("/usr/sbin").Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);

    /// <summary>Runs a Python script in a folder and returns what it printed.</summary>
    public static string Python(string script, string folder)
    {
        var (code, output, error) = Run(PythonWithH5py.Value, ["-c", script], folder);
        Assert.True(code == 0, error);
        return output.Trim();
    }

    public static (int Code, string Output, string Error) Run(string program, IEnumerable<string> arguments, string folder = "")
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        var error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, error.Result);
    }

    private static string ThisFile([CallerFilePath] string path = "") => path;

    private static string? Missing(Needs need) => need switch
    {
        Needs.Pocl when !File.Exists("/etc/OpenCL/vendors/pocl.icd") => "Needs the PoCL OpenCL driver (pocl-opencl-icd).",
        Needs.H5py when PythonWithH5py.Value is null => "Needs Python with h5py.",
        Needs.Slurm when Find("slurmctld") is null || Find("slurmd") is null || !Environment.IsPrivilegedProcess =>
            "Needs slurmctld, slurmd and slurm-client, and root.",
        Needs.Chromium when Find("chromium") is null => "Needs chromium on the PATH.",
        Needs.MeasuredData when !Directory.Exists(DataFolder) => "Needs measured data in FTIRCUBE_TEST_DATA.",
        Needs.ExchangeTools when PythonWithExchange.Value is null || Find("h5dump") is null =>
            "Needs h5dump, and Python with xarray, netCDF4 and spectral.",
        Needs.CudaStandIn when !OperatingSystem.IsLinux() || Find("gcc") is null || Find("nvidia-smi") is not null =>
            "Needs Linux and gcc, and a machine without NVIDIA's driver.",
        Needs.Gdal when FindPython("h5py, osgeo.gdal") is null => "Needs Python with h5py and GDAL (python3-gdal).",
        _ => null,
    };

    private static string? FindPython(string modules) => new[] { "/usr/bin/python3", Find("python3") }
        .FirstOrDefault(python => File.Exists(python) && Run(python, ["-c", $"import {modules}"]).Code == 0);
}
