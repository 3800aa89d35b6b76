namespace FtirCube.Cubes;

/// <summary>The size of a cube, whatever order its file keeps the axes in.</summary>
/// <param name="Scans">Sweeps of the mirror.</param>
/// <param name="Samples">Frames in one scan.</param>
/// <param name="Height">Rows of the detector array.</param>
/// <param name="Width">Columns of the detector array.</param>
public readonly record struct CubeShape(int Scans, int Samples, int Height, int Width)
{
    /// <summary>Pixels are numbered row by row: y * Width + x.</summary>
    internal int Pixels => Height * Width;
}
