using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace FtirCube.Cli;

/// <summary>Where a command talks to its user: results on standard output, everything else on standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool interactive = false, CancellationToken cancellation = default)
{
    private static readonly List<PosixSignalRegistration> Signals = [];
    private readonly Stopwatch sinceStatus = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private int statusLength;

    public TextWriter Output => output;

    public TextWriter Error => error;

    /// <summary>Set by the first Ctrl-C or SIGTERM; a second one ends the process at once.</summary>
    public CancellationToken Cancellation => cancellation;

    public static Terminal OfProcess()
    {
        var interrupted = new CancellationTokenSource();
        foreach (var signal in (PosixSignal[])[PosixSignal.SIGINT, PosixSignal.SIGTERM])
        {
            Signals.Add(PosixSignalRegistration.Create(signal, context =>
            {
                context.Cancel = !interrupted.IsCancellationRequested;
                interrupted.Cancel();
            }));
        }
        var (output, error) = OperatingSystem.IsWindows() ? UnicodeWriters() : (Console.Out, Console.Error);
        return new(output, error, !Console.IsErrorRedirected, interrupted.Token);
    }

    public void Line(string text = "") => Write(output, text);

    public void Warn(string message) => Write(error, $"warning: {message}");

    public void Warn(IEnumerable<Warning> warnings)
    {
        foreach (var warning in warnings)
        {
            Warn(warning.Text);
        }
    }

    public void Fail(string message) => Write(error, $"error: {message}");

    public void Json(JsonNode document) =>
        Line(document.ToJsonString(
            new JsonSerializerOptions { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }));

    /// <summary>Prints rows in aligned columns.</summary>
    public void Table(params IEnumerable<string[]> rows)
    {
        var table = rows.ToList();
        int Width(int column) => table.Max(row => column < row.Length - 1 ? row[column].Length : 0);
        int[] widths = [.. Enumerable.Range(0, table.Select(row => row.Length).DefaultIfEmpty().Max()).Select(Width)];
        foreach (string[] row in table)
        {
            Line(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }
    }

    /// <summary>Shows how far long work has come: in place on a terminal, and as an occasional line in a log.</summary>
    public void Status(string text)
    {
        lock (gate)
        {
            if (sinceStatus.Elapsed.TotalSeconds < (interactive ? 0.25 : 10))
            {
                return;
            }
            sinceStatus.Restart();
            error.Write(interactive ? $"\r{text.PadRight(statusLength)}" : text + Environment.NewLine);
            statusLength = interactive ? text.Length : 0;
        }
    }

    /// <summary>Shows a fraction from 0 to 1 as a <see cref="Status"/>.</summary>
    public IProgress<double> Progress(string activity) => new StatusProgress(this, activity);

    /// <summary>
    /// Windows would write in a code page, which loses letters and is not valid JSON. Files and pipes get UTF-8. A console gets UTF-16,
    /// which unlike UTF-8 does not change its code page for the programs that follow.
    /// </summary>
    private static (TextWriter Output, TextWriter Error) UnicodeWriters()
    {
        static TextWriter Utf8(Stream stream) => new StreamWriter(stream, new UTF8Encoding(false)) { AutoFlush = true };
        Console.OutputEncoding = Encoding.Unicode;
        return (Console.IsOutputRedirected ? Utf8(Console.OpenStandardOutput()) : Console.Out,
            Console.IsErrorRedirected ? Utf8(Console.OpenStandardError()) : Console.Error);
    }

    private void Write(TextWriter writer, string line)
    {
        lock (gate)
        {
            if (statusLength > 0)
            {
                error.Write($"\r{new string(' ', statusLength)}\r");
                statusLength = 0;
            }
            writer.WriteLine(line);
        }
    }

    private sealed class StatusProgress(Terminal terminal, string activity) : IProgress<double>
    {
        public void Report(double value) => terminal.Status($"{activity} {100 * value:0} %");
    }
}
