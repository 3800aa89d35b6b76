using FtirCube.Kernels;
using FtirCube.Kernels.Calibration;
using FtirCube.Kernels.Fourier;
using FtirCube.Spectra;

namespace FtirCube.Calibration;

/// <summary>Replaces each channel's coefficients by the value of a parabola fitted to its neighbours (Savitzky and Golay).</summary>
internal sealed class Smoothing
{
    private const int Terms = 3;
    private const int LeastChannels = 5;

    private readonly int[] starts;
    private readonly double[] weights;

    public Smoothing(SpectralGrid grid, double widthPerCm)
    {
        double spacing = grid.Wavenumbers[1] - grid.Wavenumbers[0];
        int span = (int)Math.Clamp(Math.Round(widthPerCm / spacing), 0, int.MaxValue) | 1;
        if (span < LeastChannels || span > grid.Channels)
        {
            throw new BadInputException(
                OptionName.Smoothing,
                $"{widthPerCm} cm-1 is outside the limits of {LeastChannels * spacing:G3} and {(grid.Channels - 1) * spacing:G3} cm-1.",
                "Choose a width below that of the instrument's narrowest feature.");
        }
        double[] basis = Legendre.OrthonormalBasis(span, Terms);
        (starts, weights) = (new int[grid.Channels], new double[grid.Channels * span]);
        for (int channel = 0; channel < grid.Channels; channel++)
        {
            starts[channel] = Math.Clamp(channel - span / 2, 0, grid.Channels - span);
            for (int entry = 0; entry < basis.Length; entry++)
            {
                weights[channel * span + entry / Terms] += basis[entry] * basis[(channel - starts[channel]) * Terms + entry % Terms];
            }
        }
    }

    public void AddTo(KernelProgram program, PixelField coefficients)
    {
        Scratch rough = program.Scratch(coefficients.Rows), smooth = program.Scratch(coefficients.Rows);
        var field = program.Updates(coefficients);
        program.Add(new LoadField(field, rough));
        program.Add(new BandedProduct(rough, Coefficient.Rows, program.Table(starts), program.Table(weights), smooth));
        program.Add(StoreField.All(smooth, field));
    }
}
