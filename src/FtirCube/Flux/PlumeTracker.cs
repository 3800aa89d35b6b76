using System.Numerics;

namespace FtirCube.Flux;

/// <summary>Follows plumes from scene to scene, each under one number. Scenes come in time order.</summary>
internal sealed class PlumeTracker(FluxOptions options)
{
    /// <summary>Sources are the same if they are so many pixels apart, or this share of the plume's length.</summary>
    private const float SourceSlackPixels = 4, SourceSlackShare = 0.15f;

    /// <summary>Plumes are also the same if they share this much of the smaller one's pixels in two scenes in a row.</summary>
    private const double LeastOverlap = 0.3;

    /// <summary>After so many scenes without a plume, what is known of it is measured, to free the memory.</summary>
    private const int Patience = 12;

    private readonly List<Trail> trails = [];

    public void Add(PlumeScene scene, IReadOnlyList<PlumeSnapshot> snapshots)
    {
        var ofView = trails.FindAll(trail => trail.View == scene.View);
        var matches = snapshots.SelectMany(_ => ofView, (snapshot, trail) => (snapshot, trail, Likeness: trail.Likeness(snapshot)))
            .Where(match => match.Likeness > 0).OrderByDescending(match => match.Likeness);
        var chosen = new Dictionary<PlumeSnapshot, Trail>(ReferenceEqualityComparer.Instance);
        foreach (var (snapshot, trail, _) in matches.Where(match => !chosen.ContainsValue(match.trail)))
        {
            chosen.TryAdd(snapshot, trail);
        }
        foreach (var snapshot in snapshots)
        {
            if (!chosen.TryGetValue(snapshot, out var trail))
            {
                trails.Add(trail = new(new(trails.Count + 1, snapshot.Substance, options), scene.View));
            }
            trail.Continue(scene, snapshot);
        }
        ofView.Except(chosen.Values).ToList().ForEach(trail => trail.Miss());
    }

    public LeakRates Finish()
    {
        Plume[] plumes = [.. trails.Select(trail => trail.Track.Finish())];
        return new(plumes, [.. trails.Select(trail => trail.Track.Warning).OfType<Warning>()]);
    }

    /// <summary>Where a plume was last seen.</summary>
    private sealed class Trail(PlumeTrack track, int view)
    {
        private int[] pixels = [];
        private Vector2 source;
        private int size, missed;

        public PlumeTrack Track => track;

        public int View => view;

        /// <summary>0 for another plume. A source stays where it is when the wind turns, and so counts most.</summary>
        public double Likeness(PlumeSnapshot snapshot)
        {
            if (snapshot.Substance != track.Substance)
            {
                return 0;
            }
            double smaller = Math.Min(size, snapshot.Pixels.Length), larger = Math.Max(size, snapshot.Pixels.Length);
            double slack = Math.Max(SourceSlackPixels, SourceSlackShare * snapshot.Shape.Length);
            double nearness = 1 - Vector2.Distance(source, snapshot.Shape.Source) / slack;
            double overlap = pixels.Intersect(snapshot.Pixels).Count();
            return (nearness > 0 ? (1 + nearness) * Math.Sqrt(smaller / larger) : 0)
                + (overlap >= LeastOverlap * smaller ? overlap / larger : 0);
        }

        public void Continue(PlumeScene scene, PlumeSnapshot snapshot)
        {
            track.Add(scene, snapshot, followsOn: pixels is not []);
            (pixels, size, source, missed) = (snapshot.Pixels, snapshot.Pixels.Length, snapshot.Shape.Source, 0);
        }

        public void Miss()
        {
            pixels = [];
            if (++missed == Patience)
            {
                track.Settle();
            }
        }
    }
}
