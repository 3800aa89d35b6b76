// Measures a gas in a cell before a hot source. That needs no calibration, only a view of the source without the gas.
using FtirCube.Cubes;
using FtirCube.Processing;
using FtirCube.Spectra;
using FtirCube.Substances;

using Cube sample = Cube.Open("cell/scene.h5"), empty = Cube.Open("cell/hot.h5");
var spectral = new SpectralOptions { BandPerCm = (800, 1200) };

using var spectra = TransformedSpectra.FromCube(sample, "absorbance.h5", new() { Spectral = spectral }, background: empty);
var (wavenumber, peak) = spectra.Wavenumbers.Zip(spectra.AbsorbanceAt(y: 0, x: 0)).MaxBy(channel => channel.Second);
Console.WriteLine($"The absorbance peaks at {wavenumber:0} cm-1, with {peak:0.000}.");

var processor = new SceneProcessor(SubstanceLibrary.BuiltIn, new() { Transmission = true, Spectral = spectral });
using var result = processor.Process(sample, background: empty);
foreach (var cloud in result.Clouds)
{
    Console.WriteLine($"{cloud.Substance}: {cloud.MeanColumnPpmM:0} ppm*m");
}
