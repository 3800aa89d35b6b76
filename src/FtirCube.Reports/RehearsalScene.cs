using FtirCube.Cubes;
using FtirCube.Detection;
using FtirCube.Kernels;
using FtirCube.Results;
using FtirCube.Spectra;

namespace FtirCube.Reports;

/// <summary>A row of pixels with one cloud: just enough to run through the code of a report. Nobody ever sees it.</summary>
internal static class RehearsalScene
{
    private const int Pixels = 128;

    public static SceneResult Create()
    {
        float[] ramp = new float[Pixels];
        var gas = new SubstanceMap("gas", Pixels) { Absorption = [1], CannotSee = new bool[Pixels] };
        for (int pixel = 0; pixel < Pixels; pixel++)
        {
            ramp[pixel] = gas.Column[pixel] = Pixels - pixel;
        }
        gas.Detected[0] = gas.CannotSee[1] = true;
        var radiance = new SceneSpectra
        {
            Height = 1,
            Width = Pixels,
            Wavenumbers = [1000],
            Values = PixelField.Of(ramp),
            Noise = ramp,
            NoiseSpectrum = [1],
            Quality = new PixelQuality[Pixels],
            Response = new(new Window(Apodization.Boxcar, 1)),
            Geometry = null,
            Attributes = new() { OpdStepCm = 1e-4, Time = DateTimeOffset.UnixEpoch },
        };
        var maps = new GasMaps
        {
            Substances = [gas],
            BackgroundLevel = ramp,
            AirTemperatureK = 0,
            AirTemperatureSource = "",
            Method = "",
            Unidentified = [],
            Fits = [new("gas", 0, 0, [1], [1], [1])],
            Warnings = [],
        };
        Dictionary<string, string> names = new() { ["cube"] = "" };
        return new(radiance, maps, CloudFinder.Find(maps, radiance, null), new(new(names, names), "", "", [], [], [], null));
    }
}
