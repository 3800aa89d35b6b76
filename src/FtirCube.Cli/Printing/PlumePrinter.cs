using FtirCube.Flux;
using FtirCube.Text;
using static System.FormattableString;

namespace FtirCube.Cli.Printing;

/// <summary>Tells the user of plumes and their rates.</summary>
internal static class PlumePrinter
{
    private const int MostPlumes = 12;

    private static readonly string[] Ways = ["up", "up right", "right", "down right", "down", "down left", "left", "up left"];

    public static void Print(IReadOnlyList<Plume> plumes, Terminal terminal)
    {
        Plume[] measured = [.. plumes.Where(plume => plume.Rate is not null).OrderByDescending(plume => plume.Rate!.KgPerH)];
        Plume[] shown = [.. measured.Take(MostPlumes).OrderBy(plume => plume.Number)];
        if (shown is not [])
        {
            bool released = Array.Exists(shown, plume => plume.ReleasedKg is not null);
            string[] headers = ["plume", "gas", "rate (kg/h)", "source (y, x)", "blows", "speed (m/s)", "scenes"];
            terminal.Table(shown.Select(Row).Prepend([.. headers, released ? "released (kg)" : ""]));
            terminal.Line();
            terminal.Table([["plume", "uncertainty from: columns", "speed", "distance", "scatter"], .. shown.Select(Parts)]);
        }
        if (measured.Length > MostPlumes)
        {
            terminal.Line($"and {measured.Length - MostPlumes} smaller ones.");
        }
        foreach (var alike in plumes.Where(plume => plume.Rate is null).GroupBy(plume => plume.Obstacle!.Reason).Take(MostPlumes))
        {
            terminal.Line($"No rate for plume {Listing.Of([.. alike.Select(Title)])}: {alike.Key}.");
        }
    }

    public static string Title(Plume plume) => Invariant($"{plume.Number} ({plume.Substance})");

    private static string[] Row(Plume plume) =>
    [
        Names.Of(plume.Number), plume.Substance, Rounding.WithUncertainty(plume.Rate!.KgPerH, plume.Rate.UncertaintyKgPerH),
        Invariant($"{plume.Source.Y:0}, {plume.Source.X:0}{(plume.IsSourceInView ? "" : " or beyond")}"),
        Plume.DegreesOf(plume.Heading) is { } degrees ? Ways[(int)Math.Round(degrees / 45) % Ways.Length] : "-",
        Rounding.Significant(plume.Rate.SpeedMPerS, 2), Names.Of(plume.Sightings.Count),
        plume.ReleasedKg is { } kg ? Invariant($"{Rounding.WithUncertainty(kg, kg * plume.Rate.Share)} in {plume.ObservedS:0.#} s") : "",
    ];

    private static string[] Parts(Plume plume) =>
        [Names.Of(plume.Number), .. plume.Rate!.Parts.Select(part => Invariant($"{100 * part.Share:0} %"))];
}
