using FtirCube.Algebra;
using FtirCube.Reports.Plotting;
using FtirCube.Substances.Models;
using MathNet.Numerics.LinearAlgebra;
using DenseMatrix = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix;
using DenseVector = MathNet.Numerics.LinearAlgebra.Double.DenseVector;

namespace FtirCube.Alternatives;

/// <summary>One job, done by our own code and by a library.</summary>
internal sealed record Contest(string Name, Func<object> Own, Func<object> Library);

internal static class Contests
{
    // About those of a scene of the standard cube.
    private const int Spectra = 1280, Channels = 360, Components = 32, Height = 256, Width = 320;

    public static Contest[] All()
    {
        var random = new Random(1);
        double[] spectra = [.. Enumerable.Range(0, Spectra * Channels).Select(_ => random.NextDouble() - 0.5)];
        double[] axes = spectra[..(Components * Channels)], one = spectra[..Channels], other = spectra[^Channels..];
        double[] band = Square(20, (i, j) => i == j ? i * i : Math.Abs(i - j) == 1 ? 3 : 0);
        double[] system = Square(8, (i, j) => 1.0 / (1 + i + j) + (i == j ? 1 : 0));
        float[] map = Array.ConvertAll(spectra[..(Height * Width)], value => (float)value);
        Algebra.Matrix Own(int rows, int columns, double[] values) =>
            Algebra.Matrix.Of(rows, columns, row => values.AsSpan(row * columns, columns));

        // MathNet stores column after column, so it gets the transposed problem and copies nothing.
        return
        [
            new($"{Spectra} spectra times {Components} axes",
                () => Own(Spectra, Channels, spectra).Times(Own(Channels, Components, axes)),
                () => new DenseMatrix(Components, Channels, axes) * new DenseMatrix(Channels, Spectra, spectra)),
            new($"{Components} axes made orthonormal",
                () => Own(Components, Channels, axes).Orthonormalized(), () => new DenseMatrix(Channels, Components, axes).QR().Q),
            new($"Singular vectors of {Components} axes",
                () => Own(Components, Channels, axes).Decompose(), () => new DenseMatrix(Channels, Components, axes).Svd()),
            new("1,000 dot products of spectra",
                () => Repeat(1000, () => Vectors.Dot(one, other)), () => Repeat(1000, () => new DenseVector(one) * new DenseVector(other))),
            new("200 tridiagonal blocks of a rotor's levels",
                () => Repeat(200, () => Tridiagonal.Diagonalize(Diagonal(band, 20, 0), Diagonal(band, 20, 1))[0][0]),
                () => Repeat(200, () => new DenseMatrix(20, 20, band).Evd(Symmetricity.Symmetric).EigenVectors[0, 0])),
            new("8 linear equations",
                () => SmallSystem.Solve(Table(8, 8, system), one[..8]), () =>
                    new DenseMatrix(8, 8, system).Solve(new DenseVector(one[..8]))),
            new("A map with a colour bar, as PNG",
                () => OwnPicture(new MapPanel(map, Height, Width, "ppm*m")),
                () => ScottPicture(plot => plot.Add.ColorBar(plot.Add.Heatmap(Table(Height, Width, spectra))).Label = "ppm*m")),
            new("A spectrum, as PNG",
                () => OwnPicture(new LinePanel("cm-1", "radiance", new Series("", [.. one.Order()], other))),
                () => ScottPicture(plot => plot.Add.ScatterLine((double[])[.. one.Order()], other))),
        ];
    }

    private static double[] Square(int size, Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, size * size).Select(index => entry(index / size, index % size))];

    private static double[] Diagonal(double[] square, int size, int offset)
    {
        double[] diagonal = new double[size];
        for (int row = 0; row + offset < size; row++)
        {
            diagonal[row] = square[row * size + row + offset];
        }
        return diagonal;
    }

    private static double[,] Table(int rows, int columns, double[] values)
    {
        var table = new double[rows, columns];
        Buffer.BlockCopy(values, 0, table, 0, sizeof(double) * rows * columns);
        return table;
    }

    private static double Repeat(int times, Func<double> job)
    {
        double sum = 0;
        for (int time = 0; time < times; time++)
        {
            sum += job();
        }
        return sum;
    }

    private static MemoryStream OwnPicture(Panel panel)
    {
        var png = new MemoryStream();
        Charts.Write(png, "Title", [panel]);
        return png;
    }

    private static byte[] ScottPicture(Action<ScottPlot.Plot> draw)
    {
        using var plot = new ScottPlot.Plot();
        draw(plot);
        plot.Title("Title");
        return plot.GetImageBytes(900, 600, ScottPlot.ImageFormat.Png);
    }
}
