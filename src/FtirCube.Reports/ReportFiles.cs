using System.Runtime.ExceptionServices;
using FtirCube.Reports.Plotting;

namespace FtirCube.Reports;

/// <summary>The files of one report, each with the action that writes it to a path.</summary>
internal sealed class ReportFiles(string folder)
{
    public const string PageName = "report.html";

    /// <summary>Starts the name of every picture of one gas.</summary>
    public const string GasPrefix = "gas-";

    private readonly List<(string Path, Action<string> Write)> files = [];

    public void Add(string name, Action<string> write) => files.Add((Path.GetFullPath(Path.Combine(folder, name)), write));

    /// <summary>Writes the files side by side, and throws what the first that failed threw.</summary>
    public void Write()
    {
        try
        {
            Parallel.ForEach(files, file => file.Write(file.Path));
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }

    /// <summary>An earlier run's picture of a gas that this one did not find would pass for a finding.</summary>
    public void RemoveStalePictures(string subfolder = "")
    {
        var pictures = new DirectoryInfo(Path.Combine(folder, subfolder));
        var current = files.Select(file => file.Path).ToHashSet();
        foreach (var picture in pictures.Exists ? pictures.GetFiles($"{GasPrefix}*.png") : [])
        {
            if (!current.Contains(picture.FullName) && Png.IsOurs(picture.FullName))
            {
                picture.Delete();
            }
        }
    }
}
