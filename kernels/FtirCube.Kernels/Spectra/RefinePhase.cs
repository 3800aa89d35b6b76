namespace FtirCube.Kernels.Spectra;

/// <summary>Minimizes the squared imaginary part (Dvoruk et al. 2002, eq. 7) by Gauss-Newton steps.</summary>
/// <param name="Matrix">Working rows for the normal equations, terms x terms. They do not depend on the phase.</param>
/// <param name="Step">Working rows, one for each term.</param>
internal readonly record struct RefinePhase(Scratch Spectrum, PhasePolynomial Phase, Scratch Matrix, Scratch Step) : IKernel
{
    private const int Iterations = 6;

    // Keeps the terms that a spectrum of a few lines cannot determine where the search left them.
    private const float Damping = 1e-5f;

    public int Steps => 1;

    [MethodImpl(Compile.Hot)]
    public void Run<T, M>(M memory, int first, int end)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M step = memory.Open(Step), coefficients = memory.Open(Phase.Coefficients), basis = memory.Open(Phase.Basis);
        int terms = Phase.Terms;
        Factorize<T, M>(memory);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            for (int term = 0; term < terms; term++)
            {
                step[term] = 0f;
            }
            for (int channel = 0; channel < Spectrum.Rows / 2; channel++)
            {
                var corrected = Phase.Correct<T, M>(memory, Spectrum, channel);
                for (int term = 0; term < terms; term++)
                {
                    step[term] = T.AddProduct(step[term], corrected.Re * corrected.Im, basis.Number(channel * terms + term));
                }
            }
            Solve<T, M>(memory);
            for (int term = 0; term < terms; term++)
            {
                coefficients[term] = T.AddProduct(coefficients[term], step[term], 1 / MathF.Tau);
            }
        }
    }

    /// <summary>Builds the normal matrix and leaves its Cholesky factor in the lower triangle.</summary>
    [MethodImpl(Compile.Hot)]
    private void Factorize<T, M>(M memory)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M matrix = memory.Open(Matrix), spectrum = memory.Open(Spectrum), basis = memory.Open(Phase.Basis);
        int terms = Phase.Terms;
        T damping = 1e-37f;
        for (int row = 0; row < terms; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                T sum = 0f;
                for (int channel = 0; channel < Spectrum.Rows / 2; channel++)
                {
                    float product = basis.Number(channel * terms + row) * basis.Number(channel * terms + column);
                    sum = T.AddProduct(sum, spectrum.Pair(channel).Norm, product);
                }
                damping = row == 0 ? T.AddProduct(damping, sum, Damping) : damping;
                for (int inner = 0; inner < column; inner++)
                {
                    sum = T.SubtractProduct(sum, matrix[row * terms + inner], matrix[column * terms + inner]);
                }
                matrix[row * terms + column] = column == row ? T.Sqrt(T.Max(sum, 0f) + damping) : sum / matrix[column * terms + column];
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Solve<T, M>(M memory)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        M matrix = memory.Open(Matrix), step = memory.Open(Step);
        int terms = Phase.Terms;
        for (int row = 0; row < terms; row++)
        {
            step[row] /= matrix[row * terms + row];
            for (int later = row + 1; later < terms; later++)
            {
                step[later] = T.SubtractProduct(step[later], matrix[later * terms + row], step[row]);
            }
        }
        for (int row = terms - 1; row >= 0; row--)
        {
            step[row] /= matrix[row * terms + row];
            for (int earlier = 0; earlier < row; earlier++)
            {
                step[earlier] = T.SubtractProduct(step[earlier], matrix[row * terms + earlier], step[row]);
            }
        }
    }
}
