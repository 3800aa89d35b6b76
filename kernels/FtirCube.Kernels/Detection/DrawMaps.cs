namespace FtirCube.Kernels.Detection;

/// <summary>Turns estimates into the maps that users read. A step is one gas.</summary>
internal readonly struct DrawMaps : IKernel
{
    /// <summary>A gas's rows in <see cref="Maps"/>. The last three are NaN where the gas cannot be seen.</summary>
    public const int Correlation = 0, Column = 1, Uncertainty = 2, Limit = 3, Rows = 4;

    /// <summary>
    /// The numbers that <see cref="Gases"/> has for each: the column for a unit of depth, the relative variance of the reference's
    /// strength, and for each of two backgrounds the variance of clutter as a share of the noise's, and the variance of the
    /// depth that is in the background unnoticed. Last comes the score that a single pixel needs to be detected.
    /// </summary>
    public const int Constants = 7;

    public required Field Estimates { get; init; }

    public required Field Traits { get; init; }

    /// <summary>One standard deviation of each pixel's contrast, in kelvin.</summary>
    public required Field ContrastErrors { get; init; }

    public required Table Gases { get; init; }

    public required int FirstGas { get; init; }

    public required float DegreesOfFreedom { get; init; }

    /// <summary>With less contrast, its sign is in doubt and the gas cannot be seen.</summary>
    public required float LeastContrastK { get; init; }

    /// <summary>An error of the contrast up to this many kelvin is the air's. A greater one must be under half of the contrast.</summary>
    public required float AirErrorK { get; init; }

    public required int ImageHeight { get; init; }

    public required int ImageWidth { get; init; }

    /// <summary>The share by which a column is expected to differ from the mean of its neighbours. Noise beyond that is smoothed.</summary>
    public required float Roughness { get; init; }

    /// <summary>NaN, which a GPU's compiler might not keep as a constant.</summary>
    public required float Unknown { get; init; }

    public required Field Maps { get; init; }

    public required int Steps { get; init; }

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        T background = memory.Open(Traits)[Trait.Background], errorK = memory.Open(ContrastErrors)[0];
        for (int gas = first; gas < end; gas++)
        {
            M estimate = memory.Open(Estimates).Skip(Estimate.Rows * (FirstGas + gas));
            M constants = memory.Open(Gases).Skip(Constants * gas);
            T depth = estimate[Estimate.Depth], contrastK = T.Abs(estimate[Estimate.ContrastK]), noise = 1f / estimate[Estimate.Precision];
            T seen = T.IfLess(LeastContrastK, contrastK, constants.Number(0), Unknown);
            T known = T.IfLess(T.Max(AirErrorK, 0.5f * contrastK), errorK, Unknown, seen), share = errorK / contrastK;
            var (steadied, variance) = Steadied(memory, estimate, depth, noise);
            variance += noise * T.IfLess(background, 0.5f, constants.Number(2), constants.Number(4))
                + T.IfLess(background, 0.5f, constants.Number(3), constants.Number(5))
                + steadied * steadied * T.AddProduct(constants.Number(1), share, share);
            M maps = memory.Open(Maps).Skip(Rows * gas);
            maps[Correlation] = T.IfLess(
                LeastContrastK, contrastK, depth / T.Sqrt(T.AddProduct(depth * depth, noise, DegreesOfFreedom)), 0f);
            (maps[Column], maps[Uncertainty]) = (steadied * known, T.Sqrt(variance) * known);
            maps[Limit] = constants.Number(6) / (contrastK * estimate[Estimate.Gain]) * seen;
        }
    }

    /// <summary>Draws a noisy depth towards the mean of its eight neighbours, unless it clearly differs from them (Lee 1980).</summary>
    [MethodImpl(Compile.Inline)]
    private (T Depth, T Variance) Steadied<T, M>(M memory, M estimate, T depth, T noise)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        T y = memory.Open(Traits)[Trait.Y], x = memory.Open(Traits)[Trait.X], sum = 0f, precision = 1e-20f;
        for (int place = 0; place < 9; place += place == 3 ? 2 : 1)
        {
            int down = place / 3 - 1, across = place % 3 - 1;
            var neighbour = memory.Locate(Estimates, down * ImageWidth + across);
            T inside = T.Min(T.Min(y + down, ImageHeight - 1 - down - y), T.Min(x + across, ImageWidth - 1 - across - x));
            T weight = estimate.Beside(neighbour, Estimate.Precision) * (down * across == 0 ? 1f : 0.5f);
            sum += T.IfLess(inside, 0f, 0f, weight * estimate.Beside(neighbour, Estimate.Depth));
            precision += T.IfLess(inside, 0f, 0f, weight);
        }

        T around = sum / precision, step = around - depth, expected = T.AddProduct(1f / precision, around * Roughness, around * Roughness);
        T share = noise / (noise + expected + T.Max(0f, step * step - 4f * (noise + expected)));
        return (T.AddProduct(depth, share, step), noise * (1f - share));
    }
}
