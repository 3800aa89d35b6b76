namespace FtirCube.Kernels.Detection;

/// <summary>What a gas emits beyond what it would at the air's temperature, as the instrument sees it through the air.</summary>
/// <param name="Constants">
/// For each wavenumber: the scale of the result, c2 v of Planck's law, and 1 / (exp(c2 v / T) - 1) for the air. Empty if all gas
/// is as warm as the air.
/// </param>
internal readonly record struct GasWarmth(Table Constants, float AirK)
{
    [MethodImpl(Compile.Inline)]
    public T At<T, M>(M memory, int index, T excessK)
        where T : struct, ILane<T>
        where M : struct, IMemory<T, M>
    {
        if (Constants.Length == 0)
        {
            return 0f;
        }

        M constants = memory.Open(Constants).Skip(3 * index);
        T photons = 1f / (LaneMath.Exp(constants.Number(1) / (excessK + AirK)) - 1f);
        return T.IfLess(0f, T.Abs(excessK), (photons - constants.Number(2)) * constants.Number(0), 0f);
    }
}
