using System.Numerics;
using FtirCube.Corrections;
using FtirCube.Kernels;

namespace FtirCube.Spectra;

/// <summary>
/// Takes some pixels of a cube through the stages, with one program for each scan. It starts the program with the corrections,
/// later stages add their kernels, and all then run on each tile of pixels while that is in the cache.
/// </summary>
internal sealed class TransformPass(TransformedCube cube, PixelSelection pixels, Device device, QualityAssessment? assessment)
    : IDisposable
{
    private readonly Corrector corrector = cube.Corrected.CorrectorFor(pixels);

    private readonly PixelField shrinkage =
        pixels.Field(pixel => 1 - cube.Grid.Geometry?.CosAngle(pixel / cube.Cube.Shape.Width, pixel % cube.Cube.Shape.Width) ?? 0);

    /// <summary>A new field for this pass's pixels.</summary>
    public PixelField CreateField(int rows) => device.CreateField(pixels.Count, rows);

    public ScanProgram Begin(AlignedScan scan)
    {
        var program = new KernelProgram(pixels.Count);
        var interferogram = corrector.AddTo(program, scan.Index, (int)scan.Zpd, cube.Corrected.Filter);
        if (cube.Grid.Distortion is not null)
        {
            interferogram = DistortionRemoval.AddTo(program, interferogram, scan.Zpd, cube.Grid);
        }
        return new(program, scan, interferogram, cube, shrinkage);
    }

    public void Run(ScanProgram step, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        device.Run(step.Program, progress, cancellation);
        assessment?.Add(step.Scan.Index, pixels[0], corrector.Findings);
    }

    /// <summary>Runs a scan's program, and brings a complex spectrum of a few pixels to the host.</summary>
    public Complex[][] Fetch(ScanProgram step, Scratch spectrum, int[] chosen)
    {
        using var field = CreateField(spectrum.Rows);
        step.Program.Add(StoreField.All(spectrum, step.Program.Writes(field)));
        Run(step);
        return Array.ConvertAll(chosen, field.ComplexRows);
    }

    /// <summary>Runs every scan, and keeps the average of their complex spectra.</summary>
    /// <param name="spectrumOf">Adds the kernels that make one scan's spectrum.</param>
    /// <param name="measure">Adds those that look at the average.</param>
    public void Average(
        IReadOnlyList<AlignedScan> scans, Func<ScanProgram, Scratch> spectrumOf, Action<KernelProgram, Scratch> measure,
        PixelField real, PixelField? imaginary, IProgress<double>? progress, CancellationToken cancellation, IResampler? resampler = null)
    {
        using var sum = scans.Count > 1 ? CreateField(2 * cube.Grid.Channels) : null;
        foreach (var (number, scan) in scans.Index())
        {
            var step = Begin(scan);
            var (program, spectrum) = (step.Program, spectrumOf(step));
            var part = ProgressPart.Of(progress, number, scans.Count);
            if (resampler is not null)
            {
                resampler.Keep(step, spectrum);
                Run(step, part, cancellation);
                program = new(pixels.Count);
                spectrum = resampler.Resample(program, scan, assessment!.Flags());
            }
            if (sum is not null)
            {
                program.Add(new AddToAverage(
                    spectrum, 1f / scans.Count, number, number == 0 ? program.Writes(sum) : program.Updates(sum)));
            }
            if (number == scans.Count - 1)
            {
                measure(program, spectrum);
                program.Add(StoreField.RealParts(spectrum, program.Writes(real)));
                if (imaginary is not null)
                {
                    program.Add(StoreField.ImaginaryParts(spectrum, program.Writes(imaginary)));
                }
            }
            if (resampler is null)
            {
                Run(step, part, cancellation);
            }
            else
            {
                device.Run(program, cancellation: cancellation);
            }
        }
    }

    public void Dispose()
    {
        corrector.Dispose();
        shrinkage.Dispose();
    }
}
