using System.Numerics.Tensors;
using FtirCube.Algebra;
using FtirCube.Kernels;
using FtirCube.Spectra;

namespace FtirCube.Detection;

/// <summary>
/// A coarse picture of a scene, small enough for the host: the mean spectrum of each square of pixels. Averaging lifts weak and
/// rare backgrounds out of the noise.
/// </summary>
internal sealed class Cells
{
    // A background learnt from this many pixels is wrong by a few percent of one pixel's noise.
    private const int MostSampledPixels = 32_768;

    private readonly SceneSpectra scene;
    private readonly float[] spectra;

    public Cells(SceneSpectra scene, int mostCells)
    {
        this.scene = scene;
        for (Side = 1; Height * Width > mostCells; Side++)
        {
        }

        double typical = Statistics.Typical(scene.Noise);
        PixelVariances = Cores.MapPixels(scene.Pixels, pixel => (scene.Quality[pixel] & PixelQuality.DoNotUse) != 0 ? float.NaN
            : scene.Noise[pixel] / typical is > 0 and < 1e6 and var ratio ? (float)Math.Max(0.25, ratio * ratio) : 1);
        int[][] samples = new int[Count][];
        Weights = new double[Count];
        Cores.For(Count, 256, cell => Weights[cell] = (samples[cell] = Sample(cell)).Sum(pixel => 1.0 / PixelVariances[pixel]));
        spectra = scene.Values.Sum(Means(samples));
        Filled = [.. Enumerable.Range(0, Count).Where(cell => Weights[cell] > 0 && float.IsFinite(TensorPrimitives.Sum(this[cell])))];
    }

    /// <summary>In pixels.</summary>
    public int Side { get; }

    public int Height => (scene.Height + Side - 1) / Side;

    public int Width => (scene.Width + Side - 1) / Side;

    public int Count => Height * Width;

    /// <summary>Each pixel's noise variance, where a typical pixel's is 1. NaN if it is unusable.</summary>
    public float[] PixelVariances { get; }

    /// <summary>The inverse of each cell's noise variance.</summary>
    public double[] Weights { get; }

    /// <summary>The cells that have a spectrum.</summary>
    public int[] Filled { get; }

    public Span<float> this[int cell] => spectra.AsSpan(cell * scene.Channels, scene.Channels);

    public int PixelWidth => scene.Width;

    public int UsablePixels => PixelVariances.Count(variance => variance > 0);

    /// <summary>How many widths the scene's pixels are pooled over.</summary>
    public int PixelWidths(Tuning tuning) => Pooling.Widths(scene.Height, scene.Width, tuning.PoolingWidths);

    /// <summary>The cell that holds a pixel.</summary>
    public int Around(int pixel) => pixel / scene.Width / Side * Width + pixel % scene.Width / Side;

    public int CentreOf(int cell) =>
        Math.Min(cell / Width * Side + Side / 2, scene.Height - 1) * scene.Width + Math.Min(
            cell % Width * Side + Side / 2, scene.Width - 1);

    /// <summary>In ascending order, as the cells are.</summary>
    public int[] PixelsOf(int[] cells)
    {
        List<int> pixels = [];
        foreach (var row in cells.GroupBy(cell => cell / Width))
        {
            for (int y = row.Key * Side; y < Math.Min((row.Key + 1) * Side, scene.Height); y++)
            {
                foreach (int left in row.Select(cell => cell % Width * Side))
                {
                    pixels.AddRange(Enumerable.Range(y * scene.Width + left, Math.Min(Side, scene.Width - left)));
                }
            }
        }

        return [.. pixels];
    }

    public PixelTraits Traits(Part[] parts)
    {
        sbyte[] backgrounds = [.. Enumerable.Repeat<sbyte>(-1, Count)];
        foreach (var part in parts)
        {
            Array.ForEach(part.Cells, cell => backgrounds[cell] = (sbyte)part.Index);
        }

        return new(Width, backgrounds, Array.ConvertAll(Weights, weight => (float)(1 / weight)), null);
    }

    /// <param name="ofCell">The background of each cell. Null: the first.</param>
    public PixelTraits PixelTraits(sbyte[]? ofCell, SceneConditions conditions) => new(
        scene.Width,
        Cores.MapPixels(scene.Pixels, pixel => float.IsNaN(PixelVariances[pixel]) ? (sbyte)-1
            : Math.Max((sbyte)0, ofCell?[Around(pixel)] ?? 0)),
        PixelVariances, conditions.LineWidths.Classes);

    /// <summary>A row for each cell: its whitened contrast.</summary>
    public Matrix Whitened(SceneConditions conditions)
    {
        var white = new Matrix(Count, scene.Channels);
        Cores.For(Filled.Length, 16, index => Whiten(Filled[index], white, conditions));
        return white;
    }

    /// <summary>Gives a cell another spectrum, and its row of the whitened contrasts with it.</summary>
    public void Replace(int cell, float[] spectrum, Matrix white, SceneConditions conditions)
    {
        spectrum.CopyTo(this[cell]);
        white[cell].Clear();
        Whiten(cell, white, conditions);
    }

    public float[] Mean(int[] cells)
    {
        float[] mean = new float[scene.Channels];
        Array.ForEach(cells, cell => TensorPrimitives.MultiplyAdd(this[cell], 1f / cells.Length, mean, mean));
        return mean;
    }

    /// <summary>Each channel's root mean square over some cells, in the spectrum's own unit.</summary>
    public double[] TypicalContrast(int[] cells, SceneConditions conditions) =>
        Array.ConvertAll(MeanSquare(cells, conditions.AirRadiance), Math.Sqrt);

    /// <summary>Of each channel's difference from an origin, over some cells.</summary>
    public double[] MeanSquare(int[] cells, double[] origin)
    {
        int[] some = Quantiles.Spread(cells, 128);
        double[] squares = new double[scene.Channels], own = new double[scene.Channels];
        foreach (int cell in some)
        {
            Vectors.Widen(this[cell], own);
            Vectors.Add(own, -1, origin);
            Vectors.Add(squares, 1.0 / some.Length, Vectors.Product(own, own));
        }

        return squares;
    }

    public PixelField ToField() => PixelField.Of(Count, scene.Channels, spectra);

    private void Whiten(int cell, Matrix white, SceneConditions conditions) =>
        conditions.Noise.Whiten(Vectors.Product(conditions.Contrast(this[cell]), conditions.Noise.InverseNoise), white[cell]);

    private PixelGroups Means(int[][] samples)
    {
        int[] starts = new int[Count + 1], pixels = [.. samples.SelectMany(sample => sample)];
        float[] shares = new float[pixels.Length];
        for (int cell = 0; cell < Count; cell++)
        {
            starts[cell + 1] = starts[cell] + samples[cell].Length;
            for (int member = starts[cell]; member < starts[cell + 1]; member++)
            {
                shares[member] = (float)(1 / (PixelVariances[pixels[member]] * Weights[cell]));
            }
        }

        return new(starts, pixels, shares);
    }

    /// <summary>The usable pixels of a cell that lie on a slanted lattice, which neither a thin row nor a column escapes.</summary>
    private int[] Sample(int cell)
    {
        int stride = Math.Min((scene.Pixels + MostSampledPixels - 1) / MostSampledPixels, scene.Pixels / Count), width = scene.Width;
        int slant = (int)Math.Sqrt(stride) | (width < stride ? 1 : 0), top = cell / Width * Side, left = cell % Width * Side;
        List<int> pixels = [];
        for (int y = top; y < Math.Min(top + Side, scene.Height); y++)
        {
            for (int x = left + (stride - (left + slant * y) % stride) % stride; x < Math.Min(left + Side, width); x += stride)
            {
                if (PixelVariances[y * width + x] > 0)
                {
                    pixels.Add(y * width + x);
                }
            }
        }

        return [.. pixels];
    }
}
