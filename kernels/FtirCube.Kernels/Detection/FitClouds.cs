namespace FtirCube.Kernels.Detection;

/// <summary>
/// Fits contrast = emission + (background - emission) * transmittances to a pixel, for the gases whose clouds it lies in, and takes
/// them out of it. The steps are Gauss and Newton's, in the depths, with the background's weights eliminated. A pixel that has
/// converged stands still, so its result does not depend on its neighbours in the vector.
/// </summary>
/// <remarks>The members of a team share the channels, and then the sums over them. The first member alone solves for the step.</remarks>
internal readonly struct FitClouds : ITeamKernel
{
    private const int MaxIterations = 24;

    // A weak prior of zero depth, which keeps a pixel without contrast, or behind an opaque band, solvable.
    private const float PriorInformation = 1e-3f;

    // The last step is taken as linear, once that errs by under a third of the noise or a thousandth of the gases' signal.
    private const float NoiseTolerance = 0.1f, SignalTolerance = 1e-6f;

    public required Chosen Chosen { get; init; }

    public required Field Traits { get; init; }

    /// <summary>The kernel leaves pixels of other line shapes alone.</summary>
    public required int LineClass { get; init; }

    /// <summary>The gases' tables for <see cref="Transmittance"/>, one after another.</summary>
    public required Table Absorptions { get; init; }

    /// <summary>For each channel, in units of its noise.</summary>
    public required GasWarmth Warmth { get; init; }

    /// <summary>
    /// Down to this transmittance, errors count as a share of the light that passes. That suits a hot source, before which the model
    /// errs more than the detector. 1: every channel counts by its noise.
    /// </summary>
    public required float LeastTransmittance { get; init; }

    public required Table MeanContrast { get; init; }

    /// <summary>The background's components as columns, not whitened.</summary>
    public required Table Contrasts { get; init; }

    /// <summary>The same components, whitened, as rows.</summary>
    public required Table Projection { get; init; }

    public required Table Shrinkage { get; init; }

    public required Whitening Whitening { get; init; }

    /// <summary>The contrast less the background's mean.</summary>
    public required Scratch Deviation { get; init; }

    /// <summary>The whitened deviation, from which the gases are taken out.</summary>
    public required Scratch White { get; init; }

    /// <summary>Its projection on the components, which is kept in step.</summary>
    public required Scratch Projections { get; init; }

    /// <summary>For each gas: its depth, and the inverse variance of that at unit noise.</summary>
    public required Scratch Fitted { get; init; }

    /// <summary>Of the size that <see cref="WorkRows"/> gives.</summary>
    public required Scratch Work { get; init; }

    public int Steps => 1;

    /// <summary>The longest piece is one panel of a projection, and an iteration holds some three projections' worth of work.</summary>
    public int MostBusy => 2 + 3 * PaddedComponents / RowAlgebra.Panel;

    private int Channels { [MethodImpl(Compile.Inline)] get => Deviation.Rows; }

    private int Count { [MethodImpl(Compile.Inline)] get => Fitted.Rows / 2; }

    private int PaddedComponents { [MethodImpl(Compile.Inline)] get => RowAlgebra.Padded(Projections.Rows); }

    /// <summary>For each gas, 1 if it is fitted in this pixel; and then 1 if any is.</summary>
    private Scratch Included { [MethodImpl(Compile.Inline)] get => Work.Slice(0, Count + 1); }

    private Scratch Depths { [MethodImpl(Compile.Inline)] get => After(Included, Count); }

    /// <summary>For each gas, how much deeper it may become in the next step.</summary>
    private Scratch Reaches { [MethodImpl(Compile.Inline)] get => After(Depths, Count); }

    private Scratch Weights { [MethodImpl(Compile.Inline)] get => After(Reaches, Projections.Rows); }

    /// <summary>For each gas, those of its <see cref="Transmittance"/>.</summary>
    private Scratch Terms { [MethodImpl(Compile.Inline)] get => After(Weights, Count * Transmittance.Terms); }

    /// <summary>The normal equations, each row ending with its right-hand side.</summary>
    private Scratch Equations { [MethodImpl(Compile.Inline)] get => After(Terms, Count * (Count + 1)); }

    private Scratch Emission { [MethodImpl(Compile.Inline)] get => After(Equations, Channels); }

    /// <summary>The background's components, each times its weight.</summary>
    private Scratch Behind { [MethodImpl(Compile.Inline)] get => new(Projected(Count + 1).FirstRow, Channels); }

    public static int WorkRows(int gases, int channels, int components) =>
        gases * (3 + Transmittance.Terms) + 1 + components + (gases + 1) * (gases + RowAlgebra.Padded(components) + 2 * channels)
        + channels + RowAlgebra.Padded(channels);

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        T inCloud = FindGases<T, M>(memory), moving = inCloud;
        if (!memory.Any(T.AnyLess(0f, inCloud)))
        {
            return;
        }

        // A member's channels are whole panels of the background's product.
        (first, end) = memory.Share(T.AnyLess(0f, inCloud) ? RowAlgebra.Padded(Channels) / RowAlgebra.Panel : 0);
        (first, end) = (first * RowAlgebra.Panel, Math.Min(end * RowAlgebra.Panel, Channels));
        Start(memory, inCloud, first, end);
        for (int iteration = 1; memory.Any(memory.Member == 0 && T.AnyLess(0f, moving)); iteration++)
        {
            Evaluate<T, M>(memory, first, end);
            memory.Meet();
            for (int column = 0; column <= Count; column++)
            {
                Whitening.Apply<T, M>(memory, Plain(column), Column(column), first, Present<T, M>(memory, column) ? end : first);
            }

            memory.Meet();
            SumOverChannels<T, M>(memory);
            memory.Meet();
            if (memory.Member == 0)
            {
                T signal = FormEquations<T, M>(memory);
                T error = PlanStep<T, M>(memory, SolveEquations<T, M>(memory));
                moving = T.IfLess(T.AddProduct(NoiseTolerance, signal, SignalTolerance), error, moving, 0f);
                moving *= iteration < MaxIterations ? 1f : 0f;
                TakeStep<T, M>(memory, moving);
            }
        }

        TakeGasesOut(memory, inCloud, first, end);
        if (memory.Member == 0)
        {
            KeepFit(memory, inCloud);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static Scratch After(Scratch before, int rows) => new(before.FirstRow + before.Rows, rows);

    /// <summary>Returns 1 where any gas is fitted.</summary>
    [MethodImpl(Compile.Inline)]
    private T FindGases<T, M>(M memory)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M choices = memory.Open(Chosen.Choices).Skip(Choice.Members);
        T any = 0f;
        for (int gas = 0; gas < Count; gas++)
        {
            any = T.Max(any, choices[gas]);
        }

        return any * Chosen.Mask<T, M>(memory) * Choice.Is(memory.Open(Traits)[Trait.LineClass], LineClass);
    }

    [MethodImpl(Compile.Hot)]
    private void Start<T, M>(M memory, T inCloud, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M choices = memory.Open(Chosen.Choices), emission = memory.Open(Emission);
        for (int channel = first; channel < end; channel++)
        {
            emission[channel] = Warmth.At(memory, channel, choices[Choice.ExcessK]);
        }

        M weights = memory.Open(Weights), included = memory.Open(Included), depths = memory.Open(Depths);
        for (var (component, stop) = memory.Share(Weights.Rows); component < stop; component++)
        {
            weights[component] = memory.Open(Projections)[component] * memory.Open(Shrinkage).Number(component);
        }

        for (var (gas, stop) = memory.Share(Count); gas < stop; gas++)
        {
            (included[gas], depths[gas]) = (inCloud * choices[Choice.Members + gas], 0f);
            SetTerms<T, M>(memory, gas);
        }

        if (memory.Member == 0)
        {
            included[Count] = inCloud;
        }
    }

    [MethodImpl(Compile.Inline)]
    private void SetTerms<T, M>(M memory, int gas)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M> =>
        Transmittance.SetTerms(Absorption<T, M>(memory, gas), memory.Open(Depths)[gas], memory.Open(Terms).Skip(gas * Transmittance.Terms));

    /// <summary>The residual and the derivatives in some channels.</summary>
    [MethodImpl(Compile.Hot)]
    private void Evaluate<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        // The modelled contrast less the emission lies where the residual will.
        M model = memory.Open(Plain(Count)), mean = memory.Open(MeanContrast), deviation = memory.Open(Deviation);
        M behind = memory.Open(Behind), emission = memory.Open(Emission);
        RowAlgebra.Multiply<T, M>(memory, Contrasts, Weights, Behind, first / RowAlgebra.Panel, RowAlgebra.Padded(end) / RowAlgebra.Panel);
        for (int channel = first; channel < end; channel++)
        {
            model[channel] = behind[channel] + (mean.Number(channel) - emission[channel]);
        }
        for (int gas = 0; gas < Count; gas++)
        {
            if (Present<T, M>(memory, gas))
            {
                Absorb<T, M>(memory, gas, first, end);
            }
        }
        for (int channel = first; channel < end; channel++)
        {
            T passed = model[channel];
            model[channel] = deviation[channel] + (mean.Number(channel) - emission[channel] - passed);
            if (LeastTransmittance < 1)
            {
                Undim<T, M>(memory, channel, T.Abs(behind[channel] + mean.Number(channel)), T.Abs(passed));
            }
        }
    }

    /// <summary>Divides a channel's residual and derivatives by the transmittance, as a fit of the absorbance would.</summary>
    [MethodImpl(Compile.Inline)]
    private void Undim<T, M>(M memory, int channel, T behind, T passed)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        T scale = (behind + 1f) / (T.Max(passed, behind * LeastTransmittance) + 1f);
        for (int column = 0; column <= Count; column++)
        {
            M plain = memory.Open(Plain(column));
            plain[channel] *= scale;
        }
    }

    /// <summary>Puts one more gas in front of the model, and of the derivatives for the gases before it.</summary>
    [MethodImpl(Compile.Hot)]
    private void Absorb<T, M>(M memory, int gas, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M transmittance = memory.Open(Column(Count)), model = memory.Open(Plain(Count)), derivative = memory.Open(Plain(gas));
        M terms = memory.Open(Terms).Skip(gas * Transmittance.Terms);
        Transmittance.Absorb<T, M>(Absorption<T, M>(memory, gas), terms, model, derivative, transmittance, first, end);
        for (int earlier = 0; earlier < gas; earlier++)
        {
            derivative = memory.Open(Plain(earlier));
            for (int channel = Present<T, M>(memory, earlier) ? first : end; channel < end; channel++)
            {
                derivative[channel] *= transmittance[channel];
            }
        }
    }

    /// <summary>The columns' projections on the components, and from the team's other end their products with each other.</summary>
    [MethodImpl(Compile.Hot)]
    private void SumOverChannels<T, M>(M memory)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        int panels = PaddedComponents / RowAlgebra.Panel;
        for (int item = memory.Member; item < (Count + 1) * panels; item += memory.Members)
        {
            int column = item / panels, panel = item - column * panels;
            if (Present<T, M>(memory, column))
            {
                RowAlgebra.Multiply<T, M>(memory, Projection, Column(column), Projected(column), panel, panel + 1);
            }
        }

        M equations = memory.Open(Equations);
        for (int item = memory.Members - 1 - memory.Member; item < Equations.Rows; item += memory.Members)
        {
            int gas = item / (Count + 1), column = item - gas * (Count + 1);
            bool isNeeded = column >= gas && Present<T, M>(memory, gas) && Present<T, M>(memory, column);
            equations[item] = isNeeded ? RowAlgebra.Dot<T, M>(memory, Column(gas), Column(column)) : 0f;
        }
    }

    /// <summary>
    /// Eliminates the background from the columns' products. Returns the gases' signal: the sum of their squared depths in units of
    /// the noise.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private T FormEquations<T, M>(M memory)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M included = memory.Open(Included), weights = memory.Open(Weights), shrinkage = memory.Open(Shrinkage);
        M equations = memory.Open(Equations);
        T signal = 0f;
        for (int gas = 0; gas < Count; gas++)
        {
            M row = equations.Skip(gas * (Count + 1)), own = memory.Open(Projected(gas)), reaches = memory.Open(Reaches);
            reaches[gas] = Reach(memory.Open(Depths)[gas], row[gas], row[Count]);
            for (int column = gas; column <= Count && Present<T, M>(memory, gas); column++)
            {
                T sum = row[column];
                M other = memory.Open(Projected(column));
                for (int component = Present<T, M>(memory, column) ? 0 : Weights.Rows; component < Weights.Rows; component++)
                {
                    T start = column == Count ? weights[component] : 0f;
                    sum = T.AddProduct(sum, own[component], start - (start + other[component]) * shrinkage.Number(component));
                }
                row[column] = T.IfLess(0f, included[gas] * included[column], sum, 0f);
            }
            for (int column = 0; column < gas; column++)
            {
                row[column] = equations[column * (Count + 1) + gas];
            }
            T depth = memory.Open(Depths)[gas];
            signal = T.AddProduct(signal, row[gas], depth * depth);
            row[gas] = T.AddProduct(PriorInformation, row[gas], 1.0001f);
            row[Count] = T.SubtractProduct(row[Count], depth, PriorInformation);
        }
        return signal;
    }

    /// <summary>
    /// The steps treat the background as if no gas dimmed it, so behind a thick cloud it lags. While the model is still darker than the
    /// pixel, by a hundredth of a depth and three times the noise, the cloud must wait for it, or both would run away.
    /// </summary>
    /// <param name="depth">So far.</param>
    /// <param name="information">The derivative times itself.</param>
    /// <param name="pull">The derivative times the residual.</param>
    [MethodImpl(Compile.Inline)]
    private static T Reach<T>(T depth, T information, T pull)
        where T : struct, ILane<T> => T.IfLess(
            depth, 1f, 1f + T.Max(0f, depth), T.IfLess(pull + 0.01f * information + 3f * T.Sqrt(information), 0f, 0f, 0.5f * depth));

    /// <summary>
    /// Gauss-Jordan elimination in place, which leaves the covariance of the depths and, in the last column, their steps.
    /// Returns the square of that step in units of the noise.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private T SolveEquations<T, M>(M memory)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        T step = 0f;
        for (int pivot = 0; pivot < Count; pivot++)
        {
            M row = memory.Open(Equations).Skip(pivot * (Count + 1));
            T inverse = 1f / T.Max(PriorInformation, row[pivot]);
            step = T.AddProduct(step, row[Count] * inverse, row[Count]);
            row[pivot] = 1f;
            for (int column = 0; column <= Count; column++)
            {
                row[column] *= inverse;
            }
            for (int gas = 0; gas < Count; gas++)
            {
                M other = memory.Open(Equations).Skip(gas * (Count + 1));
                if (gas != pivot && Present<T, M>(memory, gas))
                {
                    T factor = other[pivot];
                    other[pivot] = 0f;
                    for (int column = 0; column <= Count; column++)
                    {
                        other[column] = T.SubtractProduct(other[column], factor, row[column]);
                    }
                }
            }
        }
        return step;
    }

    /// <summary>
    /// Limits the depths' steps and puts the next weights in place of the residual's projection. Returns the square of what a
    /// linear model misses of the step: the exponential's curvature, and the part of the new background that gas absorbs.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private T PlanStep<T, M>(M memory, T gasStep)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M next = memory.Open(Projected(Count)), weights = memory.Open(Weights), shrinkage = memory.Open(Shrinkage);
        T change = 0f, absorbed = 0f;
        for (int gas = 0; gas < Count; gas++)
        {
            // Where the exponential is flat, a full step would overshoot.
            M row = memory.Open(Equations).Skip(gas * (Count + 1)), projected = memory.Open(Projected(gas));
            T depth = memory.Open(Depths)[gas];
            row[Count] = T.Max(-0.5f - 0.5f * depth, T.Min(memory.Open(Reaches)[gas], row[Count]));
            (change, absorbed) = (change + T.Abs(row[Count]), T.Min(1f, absorbed + T.Abs(depth + row[Count])));
            for (int component = Present<T, M>(memory, gas) ? 0 : Weights.Rows; component < Weights.Rows; component++)
            {
                next[component] = T.SubtractProduct(next[component], projected[component], row[Count]);
            }
        }
        T step = 0f;
        for (int component = 0; component < Weights.Rows; component++)
        {
            next[component] = (next[component] + weights[component]) * shrinkage.Number(component);
            step = T.AddProduct(step, next[component] - weights[component], next[component] - weights[component]);
        }
        return change * change * gasStep + absorbed * absorbed * step;
    }

    [MethodImpl(Compile.Hot)]
    private void TakeStep<T, M>(M memory, T moving)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M next = memory.Open(Projected(Count)), weights = memory.Open(Weights), depths = memory.Open(Depths);
        for (int component = 0; component < Weights.Rows; component++)
        {
            weights[component] = T.IfLess(0f, moving, next[component], weights[component]);
        }
        for (int gas = 0; gas < Count; gas++)
        {
            depths[gas] += T.IfLess(0f, moving, memory.Open(Equations)[gas * (Count + 1) + Count], 0f);
            if (Present<T, M>(memory, gas))
            {
                SetTerms<T, M>(memory, gas);
            }
        }
    }

    /// <summary>Takes the last step in the depths, and leaves some channels as they would be without the gases.</summary>
    [MethodImpl(Compile.Hot)]
    private void TakeGasesOut<T, M>(M memory, T inCloud, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M residual = memory.Open(Column(Count)), white = memory.Open(White), behind = memory.Open(Plain(Count));
        for (int gas = 0; gas < Count; gas++)
        {
            M derivative = memory.Open(Column(gas));
            T step = memory.Open(Equations)[gas * (Count + 1) + Count];
            for (int channel = Present<T, M>(memory, gas) ? first : end; channel < end; channel++)
            {
                residual[channel] = T.SubtractProduct(residual[channel], derivative[channel], step);
            }
        }

        Whitening.Apply<T, M>(memory, Behind, Plain(Count), first, end);
        for (int channel = first; channel < end; channel++)
        {
            white[channel] = T.IfLess(0f, inCloud, residual[channel] + behind[channel], white[channel]);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void KeepFit<T, M>(M memory, T inCloud)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M fitted = memory.Open(Fitted), included = memory.Open(Included), projections = memory.Open(Projections);
        for (int gas = 0; gas < Count; gas++)
        {
            M row = memory.Open(Equations).Skip(gas * (Count + 1));
            fitted[2 * gas] = T.IfLess(0f, included[gas], memory.Open(Depths)[gas] + row[Count], fitted[2 * gas]);
            fitted[2 * gas + 1] = T.IfLess(0f, included[gas], 1f / row[gas], fitted[2 * gas + 1]);
        }

        M next = memory.Open(Projected(Count)), shrinkage = memory.Open(Shrinkage);
        for (int component = 0; component < Weights.Rows; component++)
        {
            projections[component] = T.IfLess(0f, inCloud, next[component] / shrinkage.Number(component), projections[component]);
        }
    }

    /// <summary>The derivative for a gas, and after the last gas the residual; both whitened.</summary>
    [MethodImpl(Compile.Inline)]
    private Scratch Column(int column) => Work.Slice(Work.Rows - (2 * column + 1) * Channels, Channels);

    /// <summary>The same before whitening.</summary>
    [MethodImpl(Compile.Inline)]
    private Scratch Plain(int column) => Work.Slice(Work.Rows - (2 * column + 2) * Channels, Channels);

    [MethodImpl(Compile.Inline)]
    private Scratch Projected(int column) => new(Emission.FirstRow + Channels + column * PaddedComponents, Projections.Rows);

    [MethodImpl(Compile.Inline)]
    private M Absorption<T, M>(M memory, int gas)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M> =>
        memory.Open(Absorptions).Skip(gas * Transmittance.TableLength(Channels));

    [MethodImpl(Compile.Inline)]
    private bool Present<T, M>(M memory, int column)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M> =>
        T.AnyLess(0f, memory.Open(Included)[column]);
}
