using FtirCube.Hdf5;

namespace FtirCube.Spectra;

/// <summary>The file that `characterize line-shape` writes, and <see cref="SpectralOptions.LineShapePath"/> names.</summary>
internal static class LineShapeFile
{
    public static FileFormat Format { get; } = new("line-shape", 1);

    /// <summary>The wavenumber is the one at which the amplitude holds.</summary>
    public static void Write(string path, DistortionFunction distortion, double wavenumber, Provenance provenance)
    {
        using var file = new Hdf5Output(path, Format, provenance);
        file.Attributes.Set("line_per_cm", wavenumber);
        file.AddCoordinate("opd", distortion.OpdCm, "cm");
        file.Write<double>("amplitude", distortion.Amplitude, "1", "opd");
        file.Write<double>("path_error", distortion.PathErrorCm, "cm", "opd");
        file.Commit();
    }

    public static DistortionFunction Read(string path)
    {
        using var file = Hdf5Input.Open(path, Format);
        double[] opd = file.Read<double>("opd");
        double[] amplitude = file.Read<double>("amplitude", opd.Length), pathError = file.Read<double>("path_error", opd.Length);
        string? fault = !opd.Concat(amplitude).Concat(pathError).All(double.IsFinite) ? "a value is not finite"
            : opd.Length < 2 || opd.Skip(1).Zip(opd).Any(pair => pair.First <= pair.Second) ? "'opd' does not ascend"
            : amplitude.Min() <= 0 ? "'amplitude' is not positive"
            : null;
        return fault is null ? new(opd, amplitude, pathError)
            : throw new BadInputException(
                path, $"the line shape is damaged: {fault}.", "Make it again with `characterize line-shape`.");
    }
}
