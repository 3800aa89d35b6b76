using FtirCube.Substances;

namespace FtirCube.Detection;

/// <summary>
/// Every choice of the method that physics or statistics does not fix. <c>bench/run ablation</c> measures what the main ones gain.
/// </summary>
internal sealed record Tuning
{
    public static Tuning Default { get; } = new();

    // Background

    /// <summary>The background is learnt from at most this many squares of pixels.</summary>
    public int MostCells { get; init; } = 2048;

    /// <summary>With fewer usable pixels a scene, or one of its two backgrounds, has no statistics worth the name.</summary>
    public int LeastPixels { get; init; } = 100;

    /// <summary>Whether the colder and the warmer part of a scene, usually sky and ground, each get a background of their own.</summary>
    public bool SplitsScene { get; init; } = true;

    public int MostComponents { get; init; } = 40;

    /// <summary>The filters cancel the background as far as is best for the mean of this many pixels.</summary>
    public double FilteredPixels { get; init; } = 30;

    /// <summary>How often clouds are sought in the cells and taken out of them, before the final background is learnt.</summary>
    public int LearningRounds { get; init; } = 4;

    /// <summary>In this many first rounds, the filters cancel only the strongest parts of the background.</summary>
    public int CautiousRounds { get; init; } = 2;

    /// <summary>The first of them cancel by half the lines of a component with this share of the second strongest one's variance.</summary>
    public double FirstLoading { get; init; } = 0.005;

    /// <summary>The same for the sky, which varies so little that a plume may be that component.</summary>
    public double SkyLoading { get; init; } = 0.06;

    /// <summary>The correlation that a gas in the sky needs in those rounds, since the air's lines are then not yet cancelled.</summary>
    public double SkyCorrelation { get; init; } = 0.6;

    /// <summary>Gas may widen the scatter of the ground's scores, which in those rounds is believed only up to this.</summary>
    public float MostCautiousSpread { get; init; } = 4;

    /// <summary>The same for the sky, which has little clutter, and for the later rounds and the final scores.</summary>
    public float MostSpread { get; init; } = 1.5f;

    /// <summary>The significance at which a gas is taken out of the cells, if it fits well and has no outline.</summary>
    public double RemovalScore { get; init; } = 4.5;

    /// <summary>After the cautious rounds, a gas that has not yet been seen needs this significance to be taken out.</summary>
    public double LateScore { get; init; } = 10;

    /// <summary>A further gas within a known cloud needs this correlation to be taken out, since it may be that cloud's misfit.</summary>
    public double CompanionCorrelation { get; init; } = 0.75;

    /// <summary>In a library of more gases than this, some gas resembles any surface, so each needs that correlation.</summary>
    public int FewGases { get; init; } = 50;

    /// <summary>
    /// While gas may still be in the cells, the ground is learnt from each cell less this share of its neighbours. Surfaces have edges
    /// and plumes do not, so this leaves out most of the gas.
    /// </summary>
    public double Sharpness { get; init; } = 0.9;

    /// <summary>A gas is taken out of a part of the scene that has this score somewhere.</summary>
    public double FootprintScore { get; init; } = 4;

    /// <summary>That part spreads as far as the cells have this score.</summary>
    public double SkirtScore { get; init; } = 1.5;

    /// <summary>A step in a gas's depth from one cell to the next lowers that cell's weight like this many times as much gas.</summary>
    public double StepPenalty { get; init; } = 2;

    /// <summary>
    /// The share of a gas's signal that is expected to stay in a cell after it is taken out. It lowers that cell's weight.
    /// </summary>
    public double LeftShare { get; init; } = 0.3;

    /// <summary>
    /// Beyond this signal the share grows with it. Else the errors of a reference would be learnt, and the gas with them.
    /// </summary>
    public double StrongSignal { get; init; } = 10;

    /// <summary>The same for the final background, for which the gas is known best.</summary>
    public double FinalLeftShare { get; init; } = 0.12;

    /// <summary>There a cell keeps at least this weight, or a surface that lies only behind gas would not be learnt.</summary>
    public double LeastFinalWeight { get; init; } = 1.0 / 6;

    /// <summary>A gas that covers this share of a background is also sought in what has been learnt.</summary>
    public double WideShare { get; init; } = 0.3;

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

    /// <summary>The weight of a gas's broad bands in that, beside its lines.</summary>
    public double BandWeight { get; init; } = 0.5;

    /// <summary>The significance that the lines alone must reach where the region has an object's outline.</summary>
    public double ObjectScore { get; init; } = 9;

    /// <summary>The least score of a feature that is reported as unidentified.</summary>
    public float UnidentifiedScore { get; init; } = 8;

    // Quantify

    /// <summary>The air's temperature is rarely known better, so the sign of a smaller contrast is in doubt.</summary>
    public float LeastContrastK { get; init; } = 0.5f;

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
