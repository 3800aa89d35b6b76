using FtirCube.Hdf5;

namespace FtirCube.Spectra;

/// <summary>A variable over (y, x, wavenumber) in one of our files, read a pixel at a time.</summary>
internal sealed record StoredPixels(Hdf5Input Input, string Variable, int Height, int Width, int Channels)
{
    /// <summary>Null if the file lacks it.</summary>
    /// <param name="variable">Null: the spectra themselves, whatever they measure.</param>
    public static StoredPixels? Find(Hdf5Input input, int channels, string? variable = null)
    {
        variable ??= Enum.GetValues<SpectralQuantity>().Select(SpectraFile.VariableOf).FirstOrDefault(input.Has);
        return variable is null || !input.Has(variable) ? null
            : input.Shape(variable) is [> 0 and var height, > 0 and var width, var own] && own == channels
                ? new(input, variable, height, width, channels)
                : throw input.Damaged($"the shape of '{variable}' is wrong");
    }

    public float[] At(int y, int x)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)y, (uint)Height, nameof(y));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)x, (uint)Width, nameof(x));
        float[] spectrum = new float[Channels];
        Input.Read<float>(Variable, ((long)y * Width + x) * Channels, spectrum);
        return spectrum;
    }
}
