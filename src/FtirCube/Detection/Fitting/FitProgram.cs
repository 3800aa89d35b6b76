using FtirCube.Kernels;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>The fields that a fit reads and updates.</summary>
internal sealed record FitFields(PixelField Radiance, PixelField Estimates, PixelField Misfit, PixelField Kelvin);

/// <summary>The kernels that take a pixel from its radiance to its estimates of every gas.</summary>
internal sealed class FitProgram
{
    private readonly FitTables tables;
    private readonly Setting setting;
    private readonly int lineClass;
    private readonly FitLayout rows;
    private readonly Field chosen;

    /// <summary>For the pixels of one class of line width, and the gases that the rows of the choice stand for.</summary>
    public FitProgram(FitTables tables, FitFields fields, PixelField choice, int[] gases, int lineClass, double leastVariance)
    {
        (this.tables, setting, this.lineClass) = (tables, tables.Setting, lineClass);
        Program = new(choice.Pixels);
        rows = new(Program, tables);
        chosen = Program.Reads(choice);

        var (mean, background) = (Mean(fields), Background());
        Program.Add(mean);
        Program.Add(background);
        if (gases.Length > 0)
        {
            Program.Add(Clouds(mean, background, gases));
            Program.Add(background);
        }
        Program.Add(Scores(fields, leastVariance));
        Program.Add(Temperature(fields));
    }

    public KernelProgram Program { get; }

    /// <summary>Also copies all that <see cref="FitLayout"/> describes into a field.</summary>
    public void Keep(PixelField field) =>
        Program.Add(new KeepRows { Chosen = chosen, Source = rows.All, Destination = Program.Updates(field) });

    /// <summary>For the output of a product.</summary>
    private Scratch PaddedScratch(int count) => Program.Scratch(RowAlgebra.Padded(count)).Slice(0, count);

    private RemoveMean Mean(FitFields fields) => new()
    {
        Chosen = chosen,
        Radiance = Program.Reads(fields.Radiance),
        AirRadiance = Program.Table(setting.AirRadiance),
        InverseNoise = Program.Table(setting.Noise.InverseNoise),
        MeanContrast = Program.Table(tables.Background.MeanContrast),
        Whitening = Program.Table(setting.Noise.Filters),
        WhiteningOrder = setting.Noise.Order,
        Contrast = Program.Scratch(setting.Channels),
        Residual = rows.Residual,
        Unknowns = rows.Unknowns,
    };

    private RemoveBackground Background() => new()
    {
        Chosen = chosen,
        Projection = Program.Table(tables.Projection),
        Expansion = Program.Table(tables.Expansion),
        Shrinkage = Program.Table(tables.Background.Shrinkage),
        Weights = rows.Weights,
        Change = PaddedScratch(rows.Weights.Rows),
        Residual = rows.Residual,
    };

    private FitClouds Clouds(RemoveMean mean, RemoveBackground background, int[] gases) => new()
    {
        Chosen = chosen,
        Gases = Program.Table(gases),
        Absorptions = Program.Table(Array.ConvertAll(gases, gas => setting.References[lineClass][gas].TransmittanceTable)),
        MeanContrast = mean.MeanContrast,
        Contrasts = Program.Table(tables.Contrasts),
        Projection = background.Projection,
        Shrinkage = background.Shrinkage,
        Whitening = mean.Whitening,
        WhiteningOrder = mean.WhiteningOrder,
        Contrast = mean.Contrast,
        Weights = rows.Weights,
        Residual = rows.Residual,
        FittedDepths = rows.Depths,
        FittedInformation = rows.Information,
        Work = Program.Scratch(FitClouds.WorkRows(gases.Length, setting.Channels, rows.Weights.Rows)),
    };

    private ScoreGases Scores(FitFields fields, double leastVariance) => new()
    {
        Chosen = chosen,
        Layout = Program.Table(tables.Signatures(lineClass).Layout),
        Signatures = Program.Table(tables.Signatures(lineClass).Table),
        Weights = rows.Weights,
        Residual = rows.Residual,
        FittedDepths = rows.Depths,
        FittedInformation = rows.Information,
        DegreesOfFreedom = (float)tables.DegreesOfFreedom,
        LeastVariance = (float)leastVariance,
        LeastContrastK = PixelFit.LeastContrastK,
        Estimates = Program.Updates(fields.Estimates),
        Misfit = Program.Updates(fields.Misfit),
    };

    private BrightnessTemperature Temperature(FitFields fields) => new()
    {
        Chosen = chosen,
        Bands = Program.Table(tables.Bands),
        Components = Program.Table(tables.BandComponents),
        Radiances = PaddedScratch(tables.BandCount),
        Weights = rows.Weights,
        Kelvin = Program.Updates(fields.Kelvin),
    };
}
