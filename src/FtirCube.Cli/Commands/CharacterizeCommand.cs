using System.CommandLine;
using FtirCube.Cli.Commands.Characterize;

namespace FtirCube.Cli.Commands;

internal static class CharacterizeCommand
{
    public static Command Create(Terminal terminal) => new ExampledCommand(
        "characterize", "Measure an instrument's geometry, line shape or non-linearity from its cubes.",
        "characterize nonlinearity hot.h5")
    {
        GeometryCommand.Create(terminal),
        LineShapeCommand.Create(terminal),
        NonlinearityCommand.Create(terminal),
    };
}
