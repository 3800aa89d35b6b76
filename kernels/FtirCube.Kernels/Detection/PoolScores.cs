namespace FtirCube.Kernels.Detection;

/// <summary>
/// One width of pooling. It turns sums over a neighbourhood into a score, keeps the best score of all widths so far, and hands the
/// sums on to the next width.
/// </summary>
/// <param name="NoiseShare">The sum of the neighbourhood's squared weights.</param>
/// <param name="Scales">For each gas and each of two backgrounds: the centre and the spread of gas-free scores at this width.</param>
/// <param name="Strong">A pixel with this score counts half in wider sums, which would carry its cloud far beyond the edge.</param>
/// <param name="Highest">Beyond it a score of this width rises only slowly, or a cloud's rim would outscore its core.</param>
/// <param name="Consistency">A wider estimate may exceed a narrower one by this many of the latter's standard deviations.</param>
/// <param name="Handicap">Taken off a score whose sign needs gas that is warmer or colder than the air.</param>
/// <param name="Memory">1 to keep the best score, and 0 to keep this width's own.</param>
/// <param name="Planes">For each gas: the two sums, and the greatest depth that the narrower widths allow.</param>
/// <param name="Scores">A row for each gas of the library.</param>
internal readonly record struct PoolingWidth(
    float NoiseShare, Table Scales, float Strong, float Highest, float Consistency, float Handicap, float Memory, Field Traits,
    Field Planes, Field Scores, int FirstGas)
{
    public const int Sum = 0, Weight = 1, Ceiling = 2, Rows = 3;

    [MethodImpl(Compile.Inline)]
    public void Score<T, M>(M memory, int gas, T sum, T weight, T ceiling, T best)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M scales = memory.Open(Scales).Skip(4 * gas), planes = memory.Open(Planes).Skip(Rows * gas), scores = memory.Open(Scores);
        T background = memory.Open(Traits)[Trait.Background], inverse = 1f / (weight + 1e-20f), noise = T.Sqrt(inverse * NoiseShare);
        T depth = sum * inverse - noise * T.IfLess(background, 0.5f, scales.Number(0), scales.Number(2));
        T sigma = noise * T.IfLess(background, 0.5f, scales.Number(1), scales.Number(3));
        T size = T.Min(T.Abs(depth), ceiling) / sigma;
        size = T.Min(size, T.AddProduct(0.9f * Highest, size, 0.1f));
        T score = T.IfLess(depth, 0f, T.Max(-size, size - Handicap), size);
        scores[FirstGas + gas] = Memory > 0 ? T.Max(best, score) : score;

        // A sharp cut would show as a grid through the gaps of the wider filters.
        T kept = T.Max(0f, T.Min(1f, 1.5f - T.Abs(depth) / (sigma * Strong)));
        (planes[Sum], planes[Weight]) = (sum * kept, weight * kept);
        planes[Ceiling] = T.Min(ceiling, T.AddProduct(T.Abs(depth), sigma, Consistency));
    }
}

/// <summary>Scores each pixel by itself, and starts the sums of depth times precision and of precision. A step is one gas.</summary>
/// <param name="LeastContrastK">Gas may be about this much warmer than the air, so no pixel counts as having less contrast.</param>
internal readonly record struct StartPooling(Field Estimates, float LeastContrastK, PoolingWidth Width, int Steps) : IKernel
{
    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        for (int gas = first; gas < end; gas++)
        {
            M estimate = memory.Open(Estimates).Skip(Estimate.Rows * (Width.FirstGas + gas));
            T contrastK = estimate[Estimate.ContrastK];
            T size = T.Sqrt(T.AddProduct(LeastContrastK * LeastContrastK, contrastK, contrastK)) * estimate[Estimate.Gain];
            T response = T.IfLess(contrastK, 0.5f * LeastContrastK, -size, size);
            Width.Score<T, M>(memory, gas, estimate[Estimate.Evidence] * response, response * response, float.MaxValue, float.MinValue);
        }
    }
}

/// <summary>The filter (1 4 6 4 1) / 16 along one axis of the image, with its taps some pixels apart. Beyond the image lies 0.</summary>
internal readonly struct Binomial<T, M>
    where T : struct, ILane<T>
    where M : struct, IMemory<T, M>
{
    private readonly Neighbour farBack, back, ahead, farAhead;
    private readonly T before, after;
    private readonly float gap;

    /// <param name="place">The pixel's place along the axis, of <paramref name="length"/>.</param>
    /// <param name="stride">From one pixel to the next along it.</param>
    [MethodImpl(Compile.Inline)]
    public Binomial(M memory, Field field, T place, int length, int stride, int gap)
    {
        (farBack, back) = (memory.Locate(field, -2 * gap * stride), memory.Locate(field, -gap * stride));
        (ahead, farAhead) = (memory.Locate(field, gap * stride), memory.Locate(field, 2 * gap * stride));
        (before, after, this.gap) = (place + 0.5f, length - 0.5f - place, gap);
    }

    [MethodImpl(Compile.Inline)]
    public T At(M rows, int row)
    {
        T inner = T.IfLess(gap, before, rows.Beside(back, row), 0f) + T.IfLess(gap, after, rows.Beside(ahead, row), 0f);
        T outer = T.IfLess(2 * gap, before, rows.Beside(farBack, row), 0f) + T.IfLess(2 * gap, after, rows.Beside(farAhead, row), 0f);
        return T.AddProduct(T.AddProduct(outer * (1f / 16), inner, 4f / 16), rows[row], 6f / 16);
    }
}

/// <summary>Widens the sums along the rows of the image. A step is one gas.</summary>
/// <param name="Spread">For each gas, the two sums.</param>
internal readonly record struct PoolAcross(Field Traits, int ImageWidth, int Gap, Field Planes, Field Spread, int Steps) : IKernel
{
    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        var filter = new Binomial<T, M>(memory, Planes, memory.Open(Traits)[Trait.X], ImageWidth, 1, Gap);
        M planes = memory.Open(Planes), spread = memory.Open(Spread);
        for (int row = 2 * first; row < 2 * end; row++)
        {
            spread[row] = filter.At(planes, (row >> 1) * PoolingWidth.Rows + (row & 1));
        }
    }
}

/// <summary>Widens the sums along the columns too, and scores them. A step is one gas.</summary>
internal readonly record struct PoolDown(Field Spread, int ImageHeight, int ImageWidth, int Gap, PoolingWidth Width, int Steps) : IKernel
{
    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        var filter = new Binomial<T, M>(memory, Spread, memory.Open(Width.Traits)[Trait.Y], ImageHeight, ImageWidth, Gap);
        M spread = memory.Open(Spread), planes = memory.Open(Width.Planes), scores = memory.Open(Width.Scores);
        for (int gas = first; gas < end; gas++)
        {
            Width.Score(
                memory, gas, filter.At(spread, 2 * gas), filter.At(spread, 2 * gas + 1),
                planes[PoolingWidth.Rows * gas + PoolingWidth.Ceiling], scores[Width.FirstGas + gas]);
        }
    }
}
