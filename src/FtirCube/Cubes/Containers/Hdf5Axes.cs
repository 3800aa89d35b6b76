using FtirCube.Cubes.Channels;
using FtirCube.Cubes.Metadata;
using FtirCube.Hdf5;
using FtirCube.Storage;

namespace FtirCube.Cubes.Containers;

/// <summary>Which dimension of a dataset is which axis: as stated, else as its dimensions are named, else from its shape.</summary>
internal static class Hdf5Axes
{
    public static AxisOrder OfInterferograms(Hdf5Array samples, CubeSettings settings) =>
        Read(samples, settings, AxisOrder.ClearlyLongest(samples.Shape), samples.DimensionNames, "sample");

    /// <summary>The spectral dimension is known by its name, or else by being as long as its coordinate.</summary>
    public static AxisOrder OfSpectra(Hdf5Array samples, CubeSettings settings)
    {
        long channels = SpectralAxis.Find(settings).Numbers().Length;
        string[]? names = samples.DimensionNames;
        int spectral = names?.Count(AxisOrder.NamesChannels) == 1 ? Array.FindIndex(names, AxisOrder.NamesChannels)
            : samples.Shape.Count(length => length == channels) == 1 ? Array.IndexOf(samples.Shape, channels)
            : -1;

        // Beside bands, "samples" are ENVI's word for columns.
        string[] labels =
        [
            .. samples.Shape.Select((_, i) => i == spectral ? "sample"
                : names?.ElementAtOrDefault(i) is { } name ? AxisOrder.Axis(name) is "sample" ? "x" : name : ""),
        ];
        var axes = Read(samples, settings, spectral, spectral < 0 ? names : labels, Keys.Wavenumber);
        return axes.Pick(samples.Shape, absent: 1).Scan == 1 ? axes : throw CubeSettings.NeedsProfile(
            settings.Path, $"{Describe(samples)} holds several spectra for each pixel.", "Store each time or scan as a cube of its own.");
    }

    /// <summary>For a dataset that does not say. Null where its shape does not settle it.</summary>
    public static AxisOrder? Guess(Hdf5Array samples, string[]? labels, bool holdsSpectra = false)
    {
        if (samples.Layers is not null && !holdsSpectra)
        {
            string[] own = labels?[1..] ?? [.. samples.Shape.Skip(1).Select(_ => "")];
            bool areFrames = own.Length == 2 && !own.Any(name => AxisOrder.Axis(name) == "sample");
            labels = own.Length == 1 ? ["scan", "sample"] : [areFrames ? "sample" : "scan", .. own];
        }
        if (!samples.IsFromMatlab)
        {
            return AxisOrder.Guess(samples.Shape, labels, holdsSpectra);
        }

        // MATLAB's users put y before x too, and further dimensions at the end: (y, x, sample, scan).
        return AxisOrder.ClearlyLongest(samples.Shape) == 1 && samples.Shape.Length == 4
            ? AxisOrder.Parse(["scan,sample,x,y"])
            : AxisOrder.Guess([.. samples.Shape.Reverse()], labels?.Reverse().ToArray(), holdsSpectra)?.Reversed();
    }

    /// <param name="likelySamples">The dimension along which the samples seem to run, or -1.</param>
    /// <param name="sample">What the user calls that axis.</param>
    private static AxisOrder Read(Hdf5Array samples, CubeSettings settings, int likelySamples, string[]? labels, string sample)
    {
        int rank = samples.Shape.Length;
        if (settings.Find(Keys.Axes) is { } stated)
        {
            // The datasets of a stack may name only their own axes.
            string[] stacked = samples.Layers is null ? [""] : ["", "scan", "sample"];
            var order = stacked.Select(first => AxisOrder.Parse([first, .. stated.Value.Texts ?? []]))
                .FirstOrDefault(each => each?.Rank == rank)
                ?? throw stated.Wrong($"one of scan, {sample}, y and x for each dimension of {Describe(samples)}");
            return samples.IsFromMatlab ? InMatlab(order, likelySamples, settings) : order;
        }
        if (AxisOrder.Parse(labels ?? []) is { } labelled && labelled.Rank == rank)
        {
            return labelled;
        }
        var guess = Guess(samples, labels, sample == Keys.Wavenumber) ?? throw CubeSettings.NeedsProfile(
            settings.Path, $"{Describe(samples)} has no attribute axes, and its shape leaves them ambiguous.",
            $"Give axes, such as \"{sample},y,x\", on the dataset or in an instrument profile.");
        string asInMatlab = samples.IsFromMatlab ? $", which is {guess.Reversed().Show(sample)} in MATLAB" : "";
        settings.Warn(WarningCode.AxesAssumed, $"{Describe(samples)} has no attribute axes; assumed {guess.Show(sample)}{asInMatlab}.");
        return guess;
    }

    /// <summary>Axes are stated as stored, but a MATLAB user may well state them as MATLAB shows them.</summary>
    private static AxisOrder InMatlab(AxisOrder stated, int likelySamples, CubeSettings settings)
    {
        var reversed = stated.Reversed();
        bool fitsStored = stated.DimensionOf("sample") == likelySamples, fitsReversed = reversed.DimensionOf("sample") == likelySamples;
        if (fitsStored == fitsReversed && stated.Rank > 1)
        {
            settings.Warn(WarningCode.AxesAssumed, $"axes is taken as stored, slowest first. In MATLAB that order is {reversed}.");
        }
        return fitsReversed && !fitsStored ? reversed : stated;
    }

    private static string Describe(Hdf5Array samples) => $"{samples.Node.Path} ({Shapes.Show(samples.Shape)})";
}
