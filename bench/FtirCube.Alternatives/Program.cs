// Times FtirCube's own mathematics and plotting against the libraries that could replace them. A whole job lasts about a second,
// so each is timed in new processes: its first call, with loading and compiling, and the calls that follow.
using System.Diagnostics;
using System.Globalization;
using FtirCube.Alternatives;

const int Processes = 7, LaterCalls = 30;

if (args is [var number, var side])
{
    var contest = Contests.All()[int.Parse(number, CultureInfo.InvariantCulture)];
    var job = side == "own" ? contest.Own : contest.Library;
    double Milliseconds()
    {
        long start = Stopwatch.GetTimestamp();
        GC.KeepAlive(job());
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }
    double first = Milliseconds();
    Console.WriteLine($"{first} {Enumerable.Range(0, LaterCalls).Min(_ => Milliseconds())}");
    return;
}

Console.WriteLine("| Job | First call, ms: own | library | Later calls, ms: own | library |");
Console.WriteLine("| --- | --- | --- | --- | --- |");
foreach (var (index, contest) in Contests.All().Index())
{
    // The two take turns, and the quickest process counts: whatever else the machine does only adds time.
    var rounds = Enumerable.Range(0, Processes).Select(_ => (double[])[.. Measure(index, "own"), .. Measure(index, "library")]).ToList();
    string Least(int column) => rounds.Min(round => round[column]).ToString("G3", CultureInfo.InvariantCulture);
    Console.WriteLine($"| {contest.Name} | {Least(0)} | {Least(2)} | {Least(1)} | {Least(3)} |");
}

static IEnumerable<double> Measure(int index, string side)
{
    using var process =
        Process.Start(new ProcessStartInfo(Environment.ProcessPath!, [$"{index}", side]) { RedirectStandardOutput = true })!;
    return process.StandardOutput.ReadToEnd().Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture));
}
