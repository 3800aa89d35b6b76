namespace FtirCube.Cubes;

/// <summary>The angle at which each pixel looks through the interferometer (Morozov et al. 2015, fig. 2).</summary>
internal sealed record ArrayGeometry(double FocalLengthMm, double PixelPitchMm, double AxisY, double AxisX)
{
    /// <summary>Null if the cube does not give both focal length and pitch.</summary>
    public static ArrayGeometry? Of(CubeShape shape, CubeAttributes attributes)
    {
        var (y, x) = attributes.OpticalAxis ?? ((shape.Height - 1) / 2.0, (shape.Width - 1) / 2.0);
        return attributes is { FocalLengthMm: { } focalLength, PixelPitchMm: { } pitch } ? new(focalLength, pitch, y, x) : null;
    }

    public double PixelAngleRadians => PixelPitchMm / FocalLengthMm;

    /// <summary>The factor by which a ray that lands at (y, x) sees every wavenumber too low (eq. 3).</summary>
    public double CosAngle(double y, double x)
    {
        double tangent = double.Hypot(y - AxisY, x - AxisX) * PixelAngleRadians;
        return 1 / Math.Sqrt(1 + tangent * tangent);
    }
}
