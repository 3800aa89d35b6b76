using CsCheck;

namespace FtirCube.Tests;

internal static class SeededGen
{
    /// <summary>
    /// The same cases in every run, if sampled on one thread. CsCheck's own <c>seed</c> fixes only the first of them.
    /// </summary>
    public static Gen<T> Seeded<T>(this Gen<T> cases) => new Repeatable<T>(cases);

    private sealed class Repeatable<T>(Gen<T> cases) : Gen<T>
    {
        private readonly PCG own = new(stream: 1, seed: 1);

        public override T Generate(PCG pcg, Size min, out Size size) => cases.Generate(own, min, out size);
    }
}
