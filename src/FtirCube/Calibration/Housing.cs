namespace FtirCube.Calibration;

/// <summary>How a calibration models the instrument's own radiation.</summary>
/// <param name="Follows">True: it follows the housing's temperature (Dvoruk et al. 2002, eq. 8). False: it is constant.</param>
/// <param name="RangeK">The housing's temperatures in the blackbody views, if all gave one.</param>
internal sealed record Housing(bool Follows, (double Low, double High)? RangeK)
{
    /// <summary>A constant offset is stored as if the housing had some temperature, and this serves where none is known.</summary>
    public const double NominalK = 295;

    /// <summary>A change that goes unmentioned. It moves the radiance of a cold sky by up to a percent.</summary>
    public const double ToleranceK = 0.25;

    // Below these, errors of the thermometers and of the sources swamp what the model is to explain.
    private const double LeastRangeK = 1;
    private const double LeastIndependence = 0.01;

    public double ReferenceK => RangeK is var (low, high) ? (low + high) / 2 : NominalK;

    public static Housing Choose(IReadOnlyList<Blackbody> sources, double wavenumber, List<Warning> warnings)
    {
        if (sources.Any(source => source.HousingK is null))
        {
            return new(false, null);
        }
        var (low, high) = (sources.Min(source => source.HousingK!.Value), sources.Max(source => source.HousingK!.Value));
        var following = new Housing(true, (low, high));
        bool determined = high - low >= LeastRangeK
            && new ViewWeights(sources, [.. sources.Select(_ => 1)], following, wavenumber).Independence > LeastIndependence;
        if (sources.Count >= 3 && determined)
        {
            return following;
        }
        if (sources.Count >= 3 && high - low > ToleranceK / 4)
        {
            warnings.Add(new(WarningCode.HousingNotFitted,
                $"The fit to the housing's temperature is ill-conditioned ({low:0.0} to {high:0.0} K), so the offset is taken as "
                + "constant. Vary the housing by some kelvin, and independently of the blackbody."));
        }
        else if (high - low > ToleranceK)
        {
            warnings.Add(new(WarningCode.HousingNotFitted,
                $"The housing was {high - low:0.0} K warmer in one view than in the other, which two views cannot allow for. "
                + "Add a third."));
        }
        return following with { Follows = false };
    }

    public double Radiance(double wavenumber, double? housingK) =>
        Planck.Radiance(wavenumber, Follows ? housingK ?? ReferenceK : ReferenceK);
}
