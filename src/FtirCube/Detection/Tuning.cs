using FtirCube.Substances;

namespace FtirCube.Detection;

/// <summary>
/// Every choice of the method that physics or statistics does not fix. <c>bench/run ablation</c> measures what the main ones gain.
/// </summary>
internal sealed record Tuning
{
    public static Tuning Default { get; } = new();

    // Background

    /// <summary>The background is learnt from at most this many squares of pixels. Large ones show weak surfaces.</summary>
    public int MostCells { get; init; } = 800;

    /// <summary>With fewer usable pixels a scene, or one of its two backgrounds, has no statistics worth the name.</summary>
    public int LeastPixels { get; init; } = 100;

    /// <summary>Whether the colder and the warmer part of a scene, usually sky and ground, each get a background of their own.</summary>
    public bool SplitsScene { get; init; } = true;

    public int MostComponents { get; init; } = 40;

    /// <summary>The filters cancel the background as far as is best for the mean of this many pixels.</summary>
    public double FilteredPixels { get; init; } = 30;

    /// <summary>How often plumes are sought in the cells and taken out of them, before the final background is learnt.</summary>
    public int LearningRounds { get; init; } = 2;

    /// <summary>A plume with a greater optical depth than this gets up to twice as many rounds.</summary>
    public double ThickDepth { get; init; } = 0.5;

    /// <summary>So does a clear plume whose amount has changed by more than this share in the last round.</summary>
    public double SettledShare { get; init; } = 0.5;

    /// <summary>A search for plumes may have this many times the noise of a filter that cancels all but the gas's lines.</summary>
    public double MostNoiseGain { get; init; } = 2;

    /// <summary>A plume that only a nearly plain filter shows needs this cosine between its spectrum and the gas's.</summary>
    public double PlainCosine { get; init; } = 0.85;

    /// <summary>A plume starts where a cell's neighbourhood has this score.</summary>
    public double PlumeSeed { get; init; } = 3;

    /// <summary>It spreads as far as neighbourhoods have this score.</summary>
    public double SkirtScore { get; init; } = 1;

    /// <summary>Of all gases and temperatures, this many with the highest scores are followed up in each background.</summary>
    public int MostPlumes { get; init; } = 8;

    /// <summary>How often a plume and the surfaces are estimated in turn.</summary>
    public int SeparationTurns { get; init; } = 16;

    /// <summary>The share by which a cell's depth is expected to differ from its neighbourhood's.</summary>
    public double PlumeRoughness { get; init; } = 0.3;

    /// <summary>The significance at which a plume stays out of the final background. Weak surfaces reach nearly as much.</summary>
    public double PlumeSignificance { get; init; } = 7;

    /// <summary>The same in the rounds before.</summary>
    public double TentativeSignificance { get; init; } = 4.5;

    /// <summary>A plume with this significance, or with the score after it, is no surface and is not judged again.</summary>
    public double CertainSignificance { get; init; } = 11;

    /// <inheritdoc cref="CertainSignificance"/>
    public double CertainScore { get; init; } = 30;

    /// <summary>A gas that is certain in the other background has at least this share of its score as significance.</summary>
    public double KnownShare { get; init; } = 0.65;

    /// <summary>Other features in a plume's spectrum count like its noise if they have this energy, in units of the noise.</summary>
    public double StrayEnergy { get; init; } = 100;

    /// <summary>A gas that resembles the surfaces needs a noisy filter. Its significance falls with this power of that noise.</summary>
    public double GainPower { get; init; } = 0.2;

    /// <summary>In a large library some gas resembles any surface, so the thresholds rise with this power of its size.</summary>
    public double LibraryPower { get; init; } = 0.06;

    /// <summary>Plumes are also sought at this many kelvin above the air.</summary>
    public double WarmK { get; init; } = 60;

    /// <summary>Their scores are weighed by this, since they are the rarer case.</summary>
    public double WarmPrior { get; init; } = 0.85;

    /// <summary>The share of a gas's signal that is expected to stay in a cell after it is taken out. It lowers its weight.</summary>
    public double LeftShare { get; init; } = 0.05;

    /// <summary>The same for the final background, which must not learn the gas.</summary>
    public double FinalLeftShare { get; init; } = 0.15;

    /// <summary>There a cell keeps at least this weight, or a surface that lies only behind gas would not be learnt.</summary>
    public double LeastFinalWeight { get; init; } = 1.0 / 30;

    /// <summary>A cell with less signal of gas, in units of its noise, counts as free.</summary>
    public double FreeSignal { get; init; } = 0.5;

    /// <summary>A plume with this signal is fitted in its pixels from the start.</summary>
    public double StrongSignal { get; init; } = 15;

    /// <summary>Gas may widen the scatter of scores, which is believed only up to this.</summary>
    public float MostSpread { get; init; } = 1.5f;

    /// <summary>
    /// Under a wide cloud, the ground is learnt from each cell less this share of its neighbours. Surfaces have edges and the cloud does
    /// not, so this leaves out most of the gas.
    /// </summary>
    public double Sharpness { get; init; } = 0.9;

    /// <summary>
    /// In transmission without statistics: how often more gases are fitted, and the channels are weighed by what is left.
    /// </summary>
    public int MisfitRounds { get; init; } = 3;

    /// <summary>In transmission, errors count as a share of the light that passes, down to this share. Below it the gas may glow.</summary>
    public float LeastTransmittance { get; init; } = 0.3f;

    // Pool

    /// <summary>The number of widths besides the pixel itself. Each is twice as wide as the last; the third has 4.6 pixels.</summary>
    public int PoolingWidths { get; init; } = 3;

    /// <summary>A pixel with this score counts half in wider averages.</summary>
    public float StrongScore { get; init; } = 10;

    /// <summary>A wider average may exceed a narrower one by this many standard deviations.</summary>
    public float Consistency { get; init; } = 2;

    /// <summary>Taken off a score whose sign shows gas that is warmer or colder than the air, which is the rarer case.</summary>
    public float Handicap { get; init; } = 1;

    /// <summary>A pixel with little contrast is pooled as if it had this much, since gas may be a little warmer than the air.</summary>
    public float PooledContrastK { get; init; } = 2;

    // Segment

    /// <summary>A cloud spreads as far as scores that noise reaches in this share of the pixels.</summary>
    public double EdgeRate { get; init; } = 5e-4;

    /// <summary>A region is verified if it has a score that noise reaches in this share of the pixels.</summary>
    public double CandidateRate { get; init; } = 1e-6;

    /// <summary>How often at most the pixels are fitted with the clouds found so far, and searched again.</summary>
    public int SearchRounds { get; init; } = 3;

    // Verify

    /// <summary>A region has an object's outline if the background explains this share of what sets it apart. 1: never.</summary>
    public double ObjectShare { get; init; } = 0.5;

    /// <summary>Features up to this width are lines, which gases have and surfaces hardly do.</summary>
    public double LineWidthPerCm { get; init; } = 6;

    /// <summary>The significance that a cloud needs, if what its gas leaves unexplained counts as noise.</summary>
    public double CloudScore { get; init; } = 6.5;

    /// <summary>The same where the learning of the background has found no plume of the gas.</summary>
    public double UnexpectedScore { get; init; } = 10;

    /// <summary>The significance that the lines alone must reach if such a region has an object's outline.</summary>
    public double ObjectScore { get; init; } = 12;

    /// <summary>The weight of a gas's broad bands in a significance, beside its lines.</summary>
    public double BandWeight { get; init; } = 0.5;

    /// <summary>The least score of a feature that is reported as unidentified.</summary>
    public float UnidentifiedScore { get; init; } = 8;

    // Quantify

    /// <summary>The air's temperature is rarely known better, so the sign of a smaller contrast is in doubt.</summary>
    public float LeastContrastK { get; init; } = 0.5f;

    /// <summary>Surfaces could explain most of a plume. The rest fixes its strength, to this many parts in its significance.</summary>
    public double PartingError { get; init; } = 2;

    /// <summary>The share by which a column is expected to differ from its neighbours'. Noise beyond that is smoothed.</summary>
    public float Roughness { get; init; } = 0.08f;

    /// <summary>The fall of the misfit that shows another temperature than the air's, beyond what the reference may explain.</summary>
    public double TemperatureEvidence { get; init; } = 25;

    /// <summary>The relative uncertainty of a reference's strength.</summary>
    public static double StrengthUncertainty(Amount amount) => amount switch
    {
        Amount.Measured => 0.03,
        Amount.Modelled => 0.15,
        _ => 0.5,
    };

    /// <summary>The share of a gas's signal that its reference may fail to fit.</summary>
    public static double ShapeUncertainty(Amount amount) => amount == Amount.Measured ? 0.03 : 0.15;
}
