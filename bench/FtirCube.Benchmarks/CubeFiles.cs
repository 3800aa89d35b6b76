using FtirCube.Benchmarking;
using FtirCube.Cubes;
using FtirCube.Substances;

namespace FtirCube.Benchmarks;

/// <summary>Writes the benchmark's cubes, and its gases as tables, so that whole processes and their peers can read them.</summary>
internal static class CubeFiles
{
    public static void Write(string folder, CubeShape shape)
    {
        new BenchmarkCubes(shape).Write(folder);
        const double First = 560, Step = 0.125;
        foreach (var gas in BenchmarkCubes.Library.Substances)
        {
            var rows = gas.Absorption(First, Step, 8000, Air.Standard)
                .Select((value, index) => $"{Names.Of(First + index * Step)},{Names.Of((float)value)}");
            AtomicFile.WriteText(Path.Combine(folder, "gases", gas.Name + ".csv"),
                string.Join('\n', rows.Prepend("wavenumber_per_cm,absorption_per_ppm_m")));
        }
    }
}
