using System.Runtime;

namespace FtirCube.Cli;

/// <summary>
/// Has the runtime note which methods a command compiles, and compile them on an idle core the next time. The list lives in
/// the user's local application data; without it, a command only starts more slowly.
/// </summary>
internal static class StartupProfile
{
    public static void Use(string[] args)
    {
        string home = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        if (args is not [("process" or "calibrate" or "transform") and var command, _, _, ..] || home.Length == 0)
        {
            return;
        }
        try
        {
            ProfileOptimization.SetProfileRoot(Directory.CreateDirectory(Path.Combine(home, "ftircube")).FullName);
            ProfileOptimization.StartProfile($"{command}.startup");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A read-only home, as on many clusters.
        }
    }
}
