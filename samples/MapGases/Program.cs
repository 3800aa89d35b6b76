// Calibrates with two blackbodies, maps the gases in a scene, and saves the maps with a report.
using FtirCube.Calibration;
using FtirCube.Cubes;
using FtirCube.Processing;
using FtirCube.Reports;
using FtirCube.Substances;

using Cube cold = Cube.Open("cubes/cold.h5"), hot = Cube.Open("cubes/hot.h5"), scene = Cube.Open("cubes/scene.h5");
using var calibration = RadiometricCalibration.FromBlackbodies([cold, hot]);
calibration.Save("calibration.h5");
calibration.SavePicture("calibration.png");

var processor = new SceneProcessor(SubstanceLibrary.BuiltIn.Select("ammonia", "sf6"), new() { DistanceM = 300 });
using var result = processor.Process(scene, calibration);
result.SaveWithReport("maps");

foreach (var cloud in result.Clouds)
{
    Console.WriteLine($"{cloud.Substance}: {cloud.Pixels} pixels, {cloud.MassKg * 1000:0.0} g");
}
foreach (var feature in result.Unidentified)
{
    Console.WriteLine($"Something else absorbs at {feature.PeakPerCm:0} cm-1, in {feature.Pixels} pixels.");
}
foreach (var warning in result.CodedWarnings)
{
    Console.Error.WriteLine($"{warning.Code}: {warning.Text}");
}
