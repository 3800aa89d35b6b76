using System.Reflection;

namespace FtirCube;

/// <summary>What made an output: its input files by role, and the settings by their option names.</summary>
internal sealed record Provenance(IReadOnlyDictionary<string, string> Inputs, IReadOnlyDictionary<string, string> Settings)
{
    public static string ProgramVersion { get; } =
        typeof(Provenance).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
}
