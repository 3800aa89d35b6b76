// Reads back the result of MapGases, tells where a leak would have gone unseen, and gives each plume's rate.
using FtirCube.Flux;
using FtirCube.Results;

using var result = SavedResult.Open("maps");
Console.WriteLine($"Method: {result.Method}. Greatest thermal contrast: {result.ThermalContrastK.Max(Math.Abs):0.0} K.");
foreach (var map in result.Maps)
{
    Console.WriteLine($"{map.Substance} could not be seen in {map.CannotSee.Count(isBlind => isBlind)} pixels.");
}

var rates = LeakRates.FromResults(["maps"], new() { WindMPerS = 2.5 });
rates.Save("rates");
foreach (var plume in rates.Plumes)
{
    Console.WriteLine(plume.RateKgPerH is { } rate
        ? $"{plume.Substance}: {rate:G2} +- {plume.RateUncertaintyKgPerH:G2} kg/h from y {plume.SourceY:0}, x {plume.SourceX:0}"
        : $"{plume.Substance} has no rate: {plume.NoRateReason}.");
}
