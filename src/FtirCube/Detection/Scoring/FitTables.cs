using FtirCube.Algebra;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>A background and its filters, as the kernels read them.</summary>
internal sealed class FitTables
{
    // A background's level is its mean over narrow bands, in the air's long-wave window if the cube reaches into it.
    private const double WindowLowPerCm = 800, WindowHighPerCm = 1200;
    private const int MostBands = 16;

    /// <param name="responses">For each gas, the contrast in kelvin that each component adds.</param>
    public FitTables(Background background, Matrix filters, Matrix responses, SceneConditions conditions)
    {
        (Projection, Contrasts) = (Pack(background.Components), Pack(background.Contrasts.Transposed()));
        (Filters, Responses) = (Pack(filters), Pack(responses));
        double[] inverseNoise = background.Noise.InverseNoise;
        Channels = [.. inverseNoise.SelectMany((inverse, channel) =>
            new[] { conditions.AirRadiance[channel], inverse, background.Mean[channel] })];
        var window = conditions.Grid.Between(WindowLowPerCm, WindowHighPerCm);
        var (first, count) = window.Count > 0 && !conditions.IsTransmission ? window : (0, conditions.Channels);
        var averages = new Matrix(Math.Min(MostBands, count), conditions.Channels);
        List<double> bands = [];
        for (int band = 0; band < averages.Rows; band++)
        {
            var channels = (first + band * count / averages.Rows)..(first + (band + 1) * count / averages.Rows);
            double[] own = inverseNoise[channels];
            Array.ConvertAll(own, inverse => 1 / (inverse * own.Length)).CopyTo(averages[band][channels]);
            double wavenumber = conditions.IsTransmission ? 0 : conditions.Grid.Wavenumbers[channels].Average();
            double mean = conditions.AirRadiance[channels].Average() + Vectors.Dot(averages[band], background.Mean);
            bands.AddRange(Planck.C1 * Math.Pow(wavenumber, 3), Planck.C2 * wavenumber, mean);
        }

        (Bands, BandComponents) = ([.. bands], Pack(averages.Times(background.Contrasts.Transposed())));
    }

    public double[] Channels { get; }

    public float[] Projection { get; }

    public float[] Contrasts { get; }

    public float[] Filters { get; }

    public float[] Responses { get; }

    public double[] Bands { get; }

    public float[] BandComponents { get; }

    private static float[] Pack(Matrix matrix) => RowAlgebra.Pack(matrix.Rows, matrix.Columns, row => matrix[row]);
}
