namespace FtirCube.Kernels.Detection;

/// <summary>Moves what the background's components can explain out of a whitened residual and into their weights.</summary>
internal readonly struct RemoveBackground : IKernel
{
    public required Field Chosen { get; init; }

    /// <summary>The orthonormal, whitened components as rows.</summary>
    public required Table Projection { get; init; }

    /// <summary>The same components as columns.</summary>
    public required Table Expansion { get; init; }

    /// <summary>For each component, the share of its variance that is not noise.</summary>
    public required Table Shrinkage { get; init; }

    public required Scratch Weights { get; init; }

    /// <summary>Working space, as long as <see cref="Weights"/>.</summary>
    public required Scratch Change { get; init; }

    public required Scratch Residual { get; init; }

    public int Steps => 1;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        if (!RowAlgebra.AnyChosen<T, M>(memory, Chosen))
        {
            return;
        }
        RowAlgebra.Clear<T, M>(memory, Change);
        RowAlgebra.AddProduct<T, M>(memory, Projection, Residual, Change);
        M weights = memory.Open(Weights), change = memory.Open(Change), shrinkage = memory.Open(Shrinkage);
        for (int component = 0; component < Weights.Rows; component++)
        {
            T weight = (weights[component] + change[component]) * shrinkage.Number(component);
            change[component] = weights[component] - weight;
            weights[component] = weight;
        }
        RowAlgebra.AddProduct<T, M>(memory, Expansion, Change, Residual);
    }
}
