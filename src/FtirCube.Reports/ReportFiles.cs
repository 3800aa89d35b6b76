using FtirCube.Kernels;
using FtirCube.Reports.Plotting;

namespace FtirCube.Reports;

/// <summary>The files of one report, each with the action that writes it.</summary>
/// <param name="pictureFolder">The subfolder that holds the pictures of gases, if they have one.</param>
internal sealed class ReportFiles(string pictureFolder = "")
{
    public const string PageName = "report.html";

    /// <summary>Starts the name of every picture of one gas.</summary>
    public const string GasPrefix = "gas-";

    private readonly List<Entry> files = [];

    public void Add(string name, Action<Stream> write) => files.Add(new(name, write));

    /// <summary>Writes the files side by side, and throws what the first that failed threw.</summary>
    public void WriteTo(string folder)
    {
        RemoveStalePictures(new(Path.Combine(folder, pictureFolder)));
        Cores.For(files.Count, index => AtomicFile.Write(Path.Combine(folder, files[index].Name), files[index].Write));
    }

    /// <summary>Does all the work on this thread, and keeps none of it.</summary>
    public void Rehearse() => files.ForEach(file => file.Write(Stream.Null));

    /// <summary>An earlier run's picture of a gas that this one did not find would pass for a finding.</summary>
    private void RemoveStalePictures(DirectoryInfo pictures)
    {
        var current = files.Select(file => Path.GetFileName(file.Name)).ToHashSet();
        foreach (var picture in pictures.Exists ? pictures.GetFiles($"{GasPrefix}*.png") : [])
        {
            try
            {
                if (!current.Contains(picture.Name) && Png.IsOurs(picture.FullName))
                {
                    picture.Delete();
                }
            }
            catch (FileNotFoundException)
            {
                // Another run into the same folder was quicker.
            }
        }
    }

    private sealed record Entry(string Name, Action<Stream> Write);
}
