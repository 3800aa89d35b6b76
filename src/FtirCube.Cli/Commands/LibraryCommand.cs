using System.CommandLine;

namespace FtirCube.Cli.Commands;

internal static class LibraryCommand
{
    public static Command Create(Terminal terminal) =>
        new ExampledCommand("library", "List reference spectra, or check how one is read.", "library show ammonia")
        {
            LibraryListCommand.Create(terminal),
            LibraryShowCommand.Create(terminal),
        };
}
