using System.Text.RegularExpressions;

namespace FtirCube;

/// <summary>Where Windows treats files differently from other systems.</summary>
internal static partial class WindowsFiles
{
    private const int SharingViolation = unchecked((int)0x80070020), Attempts = 20;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    /// <summary>Whether some version of Windows takes the name for a device. Before Windows 11, an extension does not help.</summary>
    public static bool IsDeviceName(string name) => DeviceName().IsMatch(name);

    /// <summary>Refuses only what the running system would misread.</summary>
    public static void RefuseDeviceNames(string path)
    {
        static bool IsDeviceHere(string name) => IsDeviceName(name) && Path.GetFullPath(name).StartsWith(@"\\.\", StringComparison.Ordinal);
        if (OperatingSystem.IsWindows() && Array.Find(path.Split('/', '\\'), IsDeviceHere) is { } name)
        {
            throw new BadInputException(path, $"Windows keeps the name '{name}' for a device.", "Use another name.");
        }
    }

    /// <summary>
    /// Replaces or deletes a file, which Windows refuses while anybody has it open. A virus scanner lets go after a moment, so this
    /// waits a little. A spreadsheet or a notebook does not, so it then says what to close.
    /// </summary>
    public static void WhenFree(string path, Action change)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                change();
                return;
            }
            catch (Exception error)
                when (OperatingSystem.IsWindows() && error is UnauthorizedAccessException or IOException { HResult: SharingViolation })
            {
                if (attempt == Attempts)
                {
                    throw new BadInputException(
                        path, "cannot be replaced, because it is open in another program or is read-only.",
                        "Close that program, or choose another output.", error);
                }
                Thread.Sleep(Pause);
            }
        }
    }

    [GeneratedRegex(@"^(CON|PRN|AUX|NUL|(COM|LPT)[1-9¹²³]) *(\.|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DeviceName();
}
