using FtirCube.Results;

namespace FtirCube.Flux;

/// <summary>The plumes of some scenes, each followed from scene to scene, with their rates.</summary>
public sealed class LeakRates
{
    internal LeakRates(IReadOnlyList<Plume> plumes, IReadOnlyList<Warning> warnings) => (Plumes, CodedWarnings) = (plumes, warnings);

    /// <summary>By their numbers. Every cloud belongs to one.</summary>
    public IReadOnlyList<Plume> Plumes { get; }

    /// <summary>What a reader of the rates should know.</summary>
    public IReadOnlyList<string> Warnings => field ??= CodedWarnings.Texts();

    /// <summary>The same warnings, each with a code that programs can rely on.</summary>
    public IReadOnlyList<Warning> CodedWarnings { get; }

    /// <summary>Measures the plumes in saved results. One scene needs the wind; several that follow each other closely show it.</summary>
    /// <param name="paths">In any order: files result.h5 or their folders, or the output folder of a campaign.</param>
    /// <param name="options">Null: the defaults.</param>
    /// <param name="cancellation">Stops the work within a few results.</param>
    /// <exception cref="BadInputException">A result or an option cannot be used, or the size of a pixel is unknown.</exception>
    public static LeakRates FromResults(IEnumerable<string> paths, FluxOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(paths);
        options?.Validate();
        return ResultSeries.Follow(paths.SelectMany(ResultFolders.In), options ?? new(), cancellation);
    }

    /// <summary>Writes plumes.csv and rates.csv into a folder, each whole or not at all.</summary>
    /// <exception cref="BadInputException">The folder cannot be written.</exception>
    public void Save(string folder) => PlumeTable.Write(Plumes, folder);
}
