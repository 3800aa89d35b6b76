namespace FtirCube.Kernels.Detection;

/// <summary>
/// Fits contrast = emission + (background - emission) * transmittances to a pixel, for the gases whose clouds it lies in, and takes
/// them out of it. The steps are Gauss and Newton's, in the depths, with the background's weights eliminated. A pixel that has
/// converged stands still, so its result does not depend on its neighbours in the vector.
/// </summary>
internal readonly struct FitClouds : IKernel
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

    private int Channels => Deviation.Rows;

    private int Count => Fitted.Rows / 2;

    private int PaddedComponents => RowAlgebra.Padded(Projections.Rows);

    /// <summary>For each gas, 1 if it is fitted in this pixel.</summary>
    private Scratch Members { [MethodImpl(Compile.Inline)] get => Work.Slice(0, Count); }

    private Scratch Depths { [MethodImpl(Compile.Inline)] get => After(Members, Count); }

    private Scratch Weights { [MethodImpl(Compile.Inline)] get => After(Depths, Projections.Rows); }

    private Scratch Terms { [MethodImpl(Compile.Inline)] get => After(Weights, 2 * Transmittance.Rates); }

    /// <summary>The normal equations, each row ending with its right-hand side.</summary>
    private Scratch Equations { [MethodImpl(Compile.Inline)] get => After(Terms, Count * (Count + 1)); }

    private Scratch Emission { [MethodImpl(Compile.Inline)] get => After(Equations, Channels); }

    /// <summary>The modelled contrast less the emission.</summary>
    private Scratch Model { [MethodImpl(Compile.Inline)] get => new(Projected(Count + 1).FirstRow, Channels); }

    private Scratch Residual { [MethodImpl(Compile.Inline)] get => Column(Count); }

    public static int WorkRows(int gases, int channels, int components) =>
        2 * gases + components + 2 * Transmittance.Rates + (gases + 1) * (gases + RowAlgebra.Padded(components) + channels)
        + channels + RowAlgebra.Padded(channels);

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        T inCloud = FindMembers<T, M>(memory), moving = inCloud;
        if (!T.AnyLess(0f, inCloud))
        {
            return;
        }

        Start<T, M>(memory);
        for (int iteration = 1; T.AnyLess(0f, moving); iteration++)
        {
            Evaluate<T, M>(memory);
            T signal = FormEquations<T, M>(memory);
            T error = PlanStep<T, M>(memory, SolveEquations<T, M>(memory));
            moving = T.IfLess(T.AddProduct(NoiseTolerance, signal, SignalTolerance), error, moving, 0f);
            moving *= iteration < MaxIterations ? 1f : 0f;
            TakeStep<T, M>(memory, moving);
        }

        Finish(memory, inCloud);
    }

    [MethodImpl(Compile.Inline)]
    private static Scratch After(Scratch before, int rows) => new(before.FirstRow + before.Rows, rows);

    /// <summary>Returns 1 where any gas is fitted.</summary>
    [MethodImpl(Compile.Hot)]
    private T FindMembers<T, M>(M memory)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M members = memory.Open(Members), choices = memory.Open(Chosen.Choices).Skip(Choice.Members);
        T ours = Chosen.Mask<T, M>(memory) * Choice.Is(memory.Open(Traits)[Trait.LineClass], LineClass), any = 0f;
        for (int gas = 0; gas < Count; gas++)
        {
            members[gas] = ours * choices[gas];
            any = T.Max(any, members[gas]);
        }

        return any;
    }

    [MethodImpl(Compile.Hot)]
    private void Start<T, M>(M memory)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M weights = memory.Open(Weights), emission = memory.Open(Emission);
        RowAlgebra.Clear<T, M>(memory, Depths);
        for (int component = 0; component < Weights.Rows; component++)
        {
            weights[component] = memory.Open(Projections)[component] * memory.Open(Shrinkage).Number(component);
        }

        T excessK = memory.Open(Chosen.Choices)[Choice.ExcessK];
        for (int channel = 0, channels = Channels; channel < channels; channel++)
        {
            emission[channel] = Warmth.At(memory, channel, excessK);
        }
    }

    /// <summary>The model, and the whitened residual and derivatives with their projections on the components.</summary>
    [MethodImpl(Compile.Hot)]
    private void Evaluate<T, M>(M memory)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M model = memory.Open(Model), mean = memory.Open(MeanContrast), deviation = memory.Open(Deviation);
        M residual = memory.Open(Residual), emission = memory.Open(Emission);
        int channels = Channels;
        RowAlgebra.Multiply<T, M>(memory, Contrasts, Weights, Model);
        for (int channel = 0; channel < channels; channel++)
        {
            model[channel] += mean.Number(channel) - emission[channel];
        }
        for (int gas = 0; gas < Count; gas++)
        {
            if (Present<T, M>(memory, gas))
            {
                Absorb<T, M>(memory, gas);
            }
        }
        for (int channel = 0; channel < channels; channel++)
        {
            residual[channel] = deviation[channel] + (mean.Number(channel) - emission[channel] - model[channel]);
        }
        for (int column = 0; column <= Count; column++)
        {
            RowAlgebra.Clear<T, M>(memory, Projected(column));
            if (Present<T, M>(memory, column))
            {
                Whitening.Apply<T, M>(memory, Column(column), Column(column), 0, channels);
                RowAlgebra.Multiply<T, M>(memory, Projection, Column(column), Projected(column));
            }
        }
    }

    /// <summary>Puts one more gas in front of the model, and of the derivatives for the gases before it.</summary>
    [MethodImpl(Compile.Hot)]
    private void Absorb<T, M>(M memory, int gas)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        int channels = Channels, length = Transmittance.TableLength(channels);
        T depth = memory.Open(Depths)[gas];
        Transmittance.Evaluate<T, M>(memory, new(Absorptions.Offset + gas * length, length), depth, Terms, Residual, Column(gas));
        M transmittance = memory.Open(Residual), model = memory.Open(Model), derivative = memory.Open(Column(gas));
        for (int channel = 0; channel < channels; channel++)
        {
            derivative[channel] *= model[channel];
            model[channel] *= transmittance[channel];
        }
        for (int earlier = 0; earlier < gas; earlier++)
        {
            derivative = memory.Open(Column(earlier));
            for (int channel = Present<T, M>(memory, earlier) ? 0 : channels; channel < channels; channel++)
            {
                derivative[channel] *= transmittance[channel];
            }
        }
    }

    /// <summary>Returns the gases' signal: the sum of their squared depths in units of the noise.</summary>
    [MethodImpl(Compile.Hot)]
    private T FormEquations<T, M>(M memory)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M members = memory.Open(Members), weights = memory.Open(Weights), shrinkage = memory.Open(Shrinkage);
        M equations = memory.Open(Equations);
        T signal = 0f;
        RowAlgebra.Clear<T, M>(memory, Equations);
        for (int gas = 0; gas < Count; gas++)
        {
            M row = equations.Skip(gas * (Count + 1)), own = memory.Open(Projected(gas));
            for (int column = gas; column <= Count && Present<T, M>(memory, gas); column++)
            {
                T sum = Present<T, M>(memory, column) ? RowAlgebra.Dot<T, M>(memory, Column(gas), Column(column)) : 0f;
                M other = memory.Open(Projected(column));
                for (int component = 0; component < Weights.Rows; component++)
                {
                    T start = column == Count ? weights[component] : 0f;
                    sum = T.AddProduct(sum, own[component], start - (start + other[component]) * shrinkage.Number(component));
                }
                row[column] = T.IfLess(0f, column == Count ? members[gas] : members[gas] * members[column], sum, 0f);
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
            T depth = memory.Open(Depths)[gas], thickness = T.Max(0f, depth);
            row[Count] = T.Max(-0.5f - 0.5f * depth, T.Min(1f + thickness, row[Count]));
            (change, absorbed) = (change + T.Abs(row[Count]), T.Min(1f, absorbed + T.Abs(depth + row[Count])));
            for (int component = 0; component < Weights.Rows; component++)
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
        }
    }

    /// <summary>Takes the last step in the depths, and leaves the pixel as it would be without its gases.</summary>
    [MethodImpl(Compile.Hot)]
    private void Finish<T, M>(M memory, T inCloud)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M residual = memory.Open(Residual), fitted = memory.Open(Fitted), members = memory.Open(Members);
        M projections = memory.Open(Projections), white = memory.Open(White), model = memory.Open(Model);
        for (int gas = 0; gas < Count; gas++)
        {
            M row = memory.Open(Equations).Skip(gas * (Count + 1)), derivative = memory.Open(Column(gas));
            T step = row[Count];
            fitted[2 * gas] = T.IfLess(0f, members[gas], memory.Open(Depths)[gas] + step, fitted[2 * gas]);
            fitted[2 * gas + 1] = T.IfLess(0f, members[gas], 1f / row[gas], fitted[2 * gas + 1]);
            for (int channel = 0, channels = Present<T, M>(memory, gas) ? Channels : 0; channel < channels; channel++)
            {
                residual[channel] = T.SubtractProduct(residual[channel], derivative[channel], step);
            }
        }

        RowAlgebra.Multiply<T, M>(memory, Contrasts, Weights, Model);
        Whitening.Apply<T, M>(memory, Model, Model, 0, Channels);
        for (int channel = 0, channels = Channels; channel < channels; channel++)
        {
            white[channel] = T.IfLess(0f, inCloud, residual[channel] + model[channel], white[channel]);
        }

        M next = memory.Open(Projected(Count)), shrinkage = memory.Open(Shrinkage);
        for (int component = 0; component < Weights.Rows; component++)
        {
            projections[component] = T.IfLess(0f, inCloud, next[component] / shrinkage.Number(component), projections[component]);
        }
    }

    /// <summary>The derivative for a gas, and after the last gas the residual.</summary>
    [MethodImpl(Compile.Inline)]
    private Scratch Column(int column) => Work.Slice(Work.Rows - (column + 1) * Channels, Channels);

    [MethodImpl(Compile.Inline)]
    private Scratch Projected(int column) => new(Emission.FirstRow + Channels + column * PaddedComponents, Projections.Rows);

    [MethodImpl(Compile.Inline)]
    private bool Present<T, M>(M memory, int column)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M> =>
        column == Count || T.AnyLess(0f, memory.Open(Members)[column]);
}
