using FtirCube.Cubes.Channels;
using FtirCube.Cubes.Metadata;
using FtirCube.Cubes.Samples;
using FtirCube.Storage;

namespace FtirCube.Cubes.Containers;

/// <summary>What a container's reader has found in a file. From here on, all containers are treated alike.</summary>
/// <param name="Shape">As stored.</param>
/// <param name="Owner">What keeps the chunks in memory. The cube takes it over.</param>
internal sealed record StoredCube(CubeSettings Settings, CubeStorage Storage, CubeShape Shape, IChunks Chunks, IDisposable Owner)
{
    public bool HoldsSpectra { get; init; }

    public Georeference? Georeference { get; init; }

    /// <summary>See <see cref="Cube.StoredQuality"/>.</summary>
    public ushort[]? Quality { get; init; }

    /// <summary>See <see cref="Cube.OpenReference"/>.</summary>
    public Func<Cube>? OpenReference { get; init; }

    public Cube Interpret(ReadingOptions options)
    {
        var meaning = SampleMeaning.Read(Storage.Format, key => Settings.Find(key), Chunks.FillValue);
        var layout = new ChunkLayout(Shape, Storage.Axes, Chunks);
        var shape = HoldsSpectra ? Shape : Recorded(layout);
        int unwritten = layout.Unwritten(shape);
        if (unwritten > 0)
        {
            Settings.Warn(WarningCode.IncompleteRecording,
                $"{unwritten} chunk(s) were never written, and count as missing. Was recording cut short?");
        }
        var samples = new InterpretedSamples(new(layout, shape, meaning.Format, Owner), meaning, shape, unwritten > 0 ? layout : null);
        var reader = new AttributeReader(Settings, shape);
        var attributes = HoldsSpectra ? reader.ReadForSpectra(Quality) : reader.ReadForInterferograms();
        if (!HoldsSpectra && ChannelReader.HasOwnGains(Settings))
        {
            Settings.Warn(WarningCode.AttributeIgnored,
                "its gains and offsets differ from frame to frame, and are not applied; the stored counts are used.");
        }
        var channels = HoldsSpectra ? new ChannelReader(Settings, options).Read(samples, shape, attributes.BadPixels) : null;
        return new(Settings.Path, shape, attributes, Storage with { Format = meaning.Format }, samples, [.. Settings.Warnings.Distinct()])
        {
            Channels = channels,
            ProfileName = options.Profile?.Name,
            Georeference = Georeference,
            StoredQuality = Quality,
            Reference = OpenReference,
        };
    }

    private CubeShape Recorded(ChunkLayout layout)
    {
        var recorded = layout.Recorded();

        // A backward scan's ZPD is counted from its end, which must therefore stay where it is.
        if (recorded == Shape || (recorded.Samples < Shape.Samples && AttributeReader.ReadSweep(Settings) == Sweep.Backward))
        {
            return Shape;
        }
        string kept = recorded.Samples < Shape.Samples
            ? $"{recorded.Samples} of {Shape.Samples} samples"
            : $"{recorded.Scans} of {Shape.Scans} scans";
        Settings.Warn(WarningCode.IncompleteRecording,
            $"its end was never written, so only the first {kept} are used. Was recording cut short?");
        return recorded;
    }
}
