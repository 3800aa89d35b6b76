using System.Text.Json.Nodes;
using FtirCube.Hdf5;
using FtirCube.Reports.Plotting;
using FtirCube.Results;

namespace FtirCube.Tests.Validation;

/// <summary>
/// Runs the commands of docs/methods/validation.md in a folder, and keeps a picture where FTIRCUBE_PICTURES names a place.
/// </summary>
internal sealed class Experiment : IDisposable
{
    private readonly Scratch scratch = new();

    private static string PictureFolder => Environment.GetEnvironmentVariable("FTIRCUBE_PICTURES");

    public string this[string name] => scratch[name];

    public static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    /// <summary>Runs a command line, in which ./ is this experiment's folder, and returns what it printed as JSON.</summary>
    public JsonNode Run(string commandLine) => Tool.Ask([.. commandLine.Split(' ')
        .Select(word => word.StartsWith("./", StringComparison.Ordinal) ? scratch[word[2..]] : word)]);

    public double[] Read(string file, string variable)
    {
        using var input = Hdf5Input.Open(scratch[file], new(Hdf5Input.KindOf(scratch[file]), int.MaxValue));
        return input.Read<double>(variable);
    }

    /// <summary>The channels of a result, and each pixel's radiance.</summary>
    public (double[] Wavenumbers, double[][] Pixels) Radiance(string folder)
    {
        double[] wavenumbers = Read(Path.Combine(folder, ResultFile.Name), "wavenumber");
        return (wavenumbers, [.. Read(Path.Combine(folder, ResultFile.Name), "radiance").Chunk(wavenumbers.Length)]);
    }

    public void Draw(string name, string title, params Panel[] panels)
    {
        Charts.Write(scratch[name], title, panels, columns: 2, subtitle: "Simulated");
        Keep(name, name);
    }

    public void DrawMeasured(string name, string title, string credit, params Panel[] panels)
    {
        Charts.Write(scratch[name], title, panels, columns: 2, subtitle: $"Measured by {credit}");
        Keep(name, name);
    }

    public void Keep(string file, string name)
    {
        if (PictureFolder is not null)
        {
            File.Copy(scratch[file], Path.Combine(PictureFolder, name), overwrite: true);
        }
    }

    public void Dispose() => scratch.Dispose();
}
