using FtirCube.Algebra;
using FtirCube.Kernels;
using FtirCube.Kernels.Detection;

namespace FtirCube.Detection;

/// <summary>The fields that a fit reads and updates.</summary>
internal sealed record FitFields(PixelField Spectra, PixelField Traits, PixelField Estimates, PixelField Backdrops);

/// <summary>The kernels that take the pixels of one background from their spectra to their estimates of every gas.</summary>
internal sealed class FitProgram
{
    private readonly KernelProgram program;
    private readonly SceneConditions conditions;
    private readonly MatchedFilters filters;
    private readonly bool isWarm;

    /// <param name="gases">Those that the rows of members stand for.</param>
    /// <param name="isWarm">Whether any gas is not at the air's temperature.</param>
    public FitProgram(
        KernelProgram program, SceneConditions conditions, MatchedFilters filters, FitFields fields, Chosen chosen, int[] gases,
            bool isWarm)
    {
        (this.program, this.conditions, this.filters, this.isWarm) = (program, conditions, filters, isWarm);
        var (background, tables) = (filters.Background, filters.Tables);
        Field traits = program.Reads(fields.Traits), backdrops = program.Updates(fields.Backdrops);
        Table projection = program.Table(tables.Projection), shrinkage = program.Table(background.Shrinkage);
        var whitening = new Whitening(program.Table(background.Noise.Filters), background.Noise.Order);
        Scratch deviation = program.Scratch(conditions.Channels), weights = Padded(background.Rank);
        Scratch fitted = program.Scratch(2 * gases.Length);
        Scratch filtered = Padded(conditions.Gases.Length), contrasts = Padded(conditions.Gases.Length);
        White = program.Scratch(conditions.Channels);

        program.Add(new RemoveMean(chosen, program.Reads(fields.Spectra), program.Table(tables.Channels), deviation));
        program.Add(new Whiten(chosen, whitening, deviation, White));
        program.Add(new Multiply(chosen, projection, White, weights));
        var work = program.Scratch(gases is [] ? 0 : FitClouds.WorkRows(gases.Length, conditions.Channels, background.Rank));
        for (int lineClass = 0; gases is not [] && lineClass < conditions.LineWidths.RelativeWidths.Length; lineClass++)
        {
            program.Add(new FitClouds
            {
                Chosen = chosen,
                Traits = traits,
                LineClass = lineClass,
                Absorptions = program.Table(Array.ConvertAll(gases, gas => conditions.Gases[gas].TransmittanceTable(lineClass))),
                Warmth = Warmth(conditions.Channels, channel => (channel, background.Noise.InverseNoise[channel])),
                LeastTransmittance = conditions.IsTransmission ? conditions.Tuning.LeastTransmittance : 1,
                MeanContrast = program.Table(background.Mean),
                Contrasts = program.Table(tables.Contrasts),
                Projection = projection,
                Shrinkage = shrinkage,
                Whitening = whitening,
                Deviation = deviation,
                White = White,
                Projections = weights,
                Fitted = fitted,
                Work = work,
            });
        }

        program.Add(new MeasureBackground(
            chosen, White, weights, shrinkage, program.Table(tables.Bands), program.Table(tables.BandComponents),
            Padded(tables.Bands.Length / 3), backdrops));
        program.Add(new Multiply(chosen, program.Table(tables.Filters), White, filtered));
        program.Add(new Multiply(chosen, program.Table(tables.Responses), weights, contrasts));
        program.Add(new ScoreGases
        {
            Chosen = chosen,
            Traits = traits,
            Backdrops = backdrops,
            Gases = program.Table((double[])[.. filters.Constants.SelectMany((own, gas) => own.Append(Array.IndexOf(gases, gas)))]),
            Warmth = Warmth(conditions.Gases.Length, ClearestChannel),
            Filtered = filtered,
            Contrasts = contrasts,
            Fitted = fitted,
            DegreesOfFreedom = (float)background.DegreesOfFreedom,
            Estimates = program.Updates(fields.Estimates),
        });
    }

    /// <summary>The whitened deviation from the background's mean, without the fitted gases.</summary>
    public Scratch White { get; }

    /// <summary>For the output of a product.</summary>
    private Scratch Padded(int count) => program.Scratch(RowAlgebra.Padded(count)).Slice(0, count);

    /// <summary>Where a gas gives most signal, and the factor from there to kelvin.</summary>
    private (int Channel, double Scale) ClearestChannel(int gas)
    {
        double[] signal = Vectors.Product(conditions.Gases[gas].Shape, filters.Background.Typical);
        int channel = Array.IndexOf(signal, signal.Max());
        return (channel, 1 / conditions.PerKelvin[channel]);
    }

    private GasWarmth Warmth(int count, Func<int, (int Channel, double Scale)> place)
    {
        double airK = conditions.Air.Kelvin;
        double[] Constants((int Channel, double Scale) at) => conditions.Grid[at.Channel] is var wavenumber
            ? [at.Scale * conditions.PathTransmittance[at.Channel] * Planck.C1 * Math.Pow(wavenumber, 3), Planck.C2 * wavenumber,
                1 / double.ExpM1(Planck.C2 * wavenumber / airK)]
            : [];
        return new(program.Table((double[])[.. Enumerable.Range(0, isWarm ? count : 0).Select(place).SelectMany(Constants)]), (float)airK);
    }
}
