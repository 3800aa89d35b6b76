namespace FtirCube.Kernels.Detection;

/// <summary>
/// Fits contrast = (mean + components * weights) * product of transmittances to a pixel, for the gases whose clouds it lies
/// in: Gauss-Newton steps in their depths, with the background's weights eliminated. A pixel that has converged stands
/// still, so its result does not depend on its neighbours in the vector.
/// </summary>
internal readonly struct FitClouds : IKernel
{
    private const int MaxIterations = 24;

    // A weak prior of zero depth, which keeps a pixel without contrast, or behind an opaque band, solvable.
    private const float PriorInformation = 1e-3f;

    // The last step is taken as linear, once that errs by under a third of the noise or a thousandth of the gases' signal.
    private const float NoiseTolerance = 0.1f, SignalTolerance = 1e-6f;

    /// <summary>Row 0 picks the pixels, and row 1 + n those in a cloud of the nth of <see cref="Gases"/>.</summary>
    public required Field Chosen { get; init; }

    /// <summary>Where each gas's row is in <see cref="FittedDepths"/> and <see cref="FittedInformation"/>.</summary>
    public required Table Gases { get; init; }

    /// <summary>The gases' tables for <see cref="Transmittance"/>, one after another.</summary>
    public required Table Absorptions { get; init; }

    public required Table MeanContrast { get; init; }

    /// <summary>The components as columns, not whitened.</summary>
    public required Table Contrasts { get; init; }

    public required Table Projection { get; init; }

    public required Table Shrinkage { get; init; }

    public required Table Whitening { get; init; }

    public required int WhiteningOrder { get; init; }

    public required Scratch Contrast { get; init; }

    public required Scratch Weights { get; init; }

    public required Scratch Residual { get; init; }

    public required Scratch FittedDepths { get; init; }

    public required Scratch FittedInformation { get; init; }

    /// <summary>Of the size that <see cref="WorkRows"/> gives.</summary>
    public required Scratch Work { get; init; }

    public int Steps => 1;

    private int Channels => Residual.Rows;

    private int Count => Gases.Length;

    private int PaddedComponents => RowAlgebra.Padded(Weights.Rows);

    private Scratch Terms { [MethodImpl(Compile.Inline)] get => Work.Slice(0, 2 * Transmittance.Rates); }

    /// <summary>The normal equations, each row ending with its right-hand side.</summary>
    private Scratch Equations { [MethodImpl(Compile.Inline)] get => Work.Slice(Terms.Rows, Count * (Count + 1)); }

    /// <summary>The modelled contrast, with the gases.</summary>
    private Scratch Model { [MethodImpl(Compile.Inline)] get => new(Projected(Count + 1).FirstRow, Channels); }

    public static int WorkRows(int gases, int channels, int components) =>
        2 * Transmittance.Rates + (gases + 1) * (gases + RowAlgebra.Padded(components))
        + RowAlgebra.Padded(channels) + gases * channels;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        if (!RowAlgebra.AnyChosen<T, M>(memory, Chosen))
        {
            return;
        }
        T moving = memory.Open(Chosen)[0];
        for (int iteration = 1; T.AnyLess(0f, moving); iteration++)
        {
            Evaluate<T, M>(memory);
            T signal = FormEquations<T, M>(memory);
            T error = PlanStep<T, M>(memory, SolveEquations<T, M>(memory));
            moving = T.IfLess(T.AddProduct(NoiseTolerance, signal, SignalTolerance), error, moving, 0f);
            moving *= iteration < MaxIterations ? 1f : 0f;
            TakeStep<T, M>(memory, moving);
        }
        Finish<T, M>(memory);
    }

    /// <summary>The model, and the whitened residual and derivatives with their projections on the components.</summary>
    [MethodImpl(Compile.Hot)]
    private void Evaluate<T, M>(M memory)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M model = memory.Open(Model), mean = memory.Open(MeanContrast), contrast = memory.Open(Contrast);
        M residual = memory.Open(Residual);
        int channels = Channels;
        for (int channel = 0; channel < channels; channel++)
        {
            model[channel] = mean.Number(channel);
        }
        RowAlgebra.AddProduct<T, M>(memory, Contrasts, Weights, Model);
        for (int gas = 0; gas < Count; gas++)
        {
            if (Present<T, M>(memory, gas))
            {
                Absorb<T, M>(memory, gas);
            }
        }
        for (int channel = 0; channel < channels; channel++)
        {
            residual[channel] = contrast[channel] - model[channel];
        }
        for (int column = 0; column <= Count; column++)
        {
            RowAlgebra.Clear<T, M>(memory, Projected(column));
            if (Present<T, M>(memory, column))
            {
                RowAlgebra.Whiten<T, M>(memory, Whitening, WhiteningOrder, Column(column));
                RowAlgebra.AddProduct<T, M>(memory, Projection, Column(column), Projected(column));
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
        T depth = memory.Open(FittedDepths)[memory.Open(Gases).Index(gas)];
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
        M members = memory.Open(Chosen).Skip(1), weights = memory.Open(Weights), shrinkage = memory.Open(Shrinkage);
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
            T depth = memory.Open(FittedDepths)[memory.Open(Gases).Index(gas)];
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
            T depth = memory.Open(FittedDepths)[memory.Open(Gases).Index(gas)], thickness = T.Max(0f, depth);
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
        M next = memory.Open(Projected(Count)), weights = memory.Open(Weights), depths = memory.Open(FittedDepths);
        for (int component = 0; component < Weights.Rows; component++)
        {
            weights[component] = T.IfLess(0f, moving, next[component], weights[component]);
        }
        for (int gas = 0; gas < Count; gas++)
        {
            depths[memory.Open(Gases).Index(gas)] += T.IfLess(0f, moving, memory.Open(Equations)[gas * (Count + 1) + Count], 0f);
        }
    }

    /// <summary>Takes the last step in the depths. That in the weights is left to <see cref="RemoveBackground"/>.</summary>
    [MethodImpl(Compile.Hot)]
    private void Finish<T, M>(M memory)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M residual = memory.Open(Residual), depths = memory.Open(FittedDepths), information = memory.Open(FittedInformation);
        for (int gas = 0; gas < Count; gas++)
        {
            M row = memory.Open(Equations).Skip(gas * (Count + 1)), derivative = memory.Open(Column(gas));
            int index = memory.Open(Gases).Index(gas), channels = Present<T, M>(memory, gas) ? Channels : 0;
            T step = row[Count];
            depths[index] += step;
            information[index] = T.IfLess(0f, memory.Open(Chosen)[1 + gas], 1f / row[gas], 0f);
            for (int channel = 0; channel < channels; channel++)
            {
                residual[channel] = T.SubtractProduct(residual[channel], derivative[channel], step);
            }
        }
    }

    /// <summary>The derivative for a gas, and after the last gas the residual.</summary>
    [MethodImpl(Compile.Inline)]
    private Scratch Column(int column) => new(
        column == Count ? Residual.FirstRow : Work.FirstRow + Work.Rows - (column + 1) * Channels, Channels);

    [MethodImpl(Compile.Inline)]
    private Scratch Projected(int column) => Work.Slice(Terms.Rows + Equations.Rows + column * PaddedComponents, Weights.Rows);

    [MethodImpl(Compile.Inline)]
    private bool Present<T, M>(M memory, int column)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M> =>
        column == Count || RowAlgebra.AnyChosen<T, M>(memory, Chosen, 1 + column);
}
