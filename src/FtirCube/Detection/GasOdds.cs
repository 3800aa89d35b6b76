namespace FtirCube.Detection;

/// <summary>A gas that a cloud may consist of.</summary>
/// <param name="Substance">Its name.</param>
/// <param name="Probability">That it is this gas, if it is one of the library's.</param>
public readonly record struct GasOdds(string Substance, double Probability);
