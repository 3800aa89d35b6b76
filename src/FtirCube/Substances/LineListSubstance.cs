namespace FtirCube.Substances;

/// <summary>A line at 296 K and 1 atm, in HITRAN's units: cm-1, and cm/molecule for the intensity.</summary>
internal readonly record struct SpectralLine(
    double Wavenumber, double Intensity, double AirHalfWidth, double LowerEnergy, double WidthExponent, double AirShift);

/// <summary>A trace gas known line by line, so that its spectrum follows the air's temperature and pressure.</summary>
internal sealed class LineListSubstance(SpectralLine[] lines, bool linearMolecule) : Substance
{
    /// <summary>A Doppler sigma is this times wavenumber times the root of kelvin over g/mol.</summary>
    private const double DopplerConstant = 3.04156e-7;

    /// <summary>For a molecule that the catalogue lacks. Near the ground the Doppler width hardly matters.</summary>
    private const double TypicalMolarMass = 50;

    public override double[] Absorption(double firstPerCm, double stepPerCm, int count, Air air)
    {
        double[] absorption = new double[count];
        double low = firstPerCm - stepPerCm - VoigtProfile.ReachPerCm;
        double high = firstPerCm + count * stepPerCm + VoigtProfile.ReachPerCm;
        double cooling = Air.Standard.TemperatureK / air.TemperatureK;
        double doppler = DopplerConstant * Math.Sqrt(air.TemperatureK / (MolarMassGramsPerMole ?? TypicalMolarMass));
        foreach (var line in lines)
        {
            if (line.Wavenumber > low && line.Wavenumber < high)
            {
                double halfWidth = line.AirHalfWidth * air.PressureAtm * Math.Pow(cooling, line.WidthExponent);
                double centre = line.Wavenumber + line.AirShift * air.PressureAtm;
                double area = Air.MoleculesPerSquareCm * Intensity(line, air.TemperatureK);
                var profile = new VoigtProfile(halfWidth, doppler * line.Wavenumber);
                profile.AddBinMeans(absorption, firstPerCm, stepPerCm, centre, area);
            }
        }
        return absorption;
    }

    /// <summary>The lower level's population, with the rigid rotor's partition sum, less stimulated emission.</summary>
    private double Intensity(SpectralLine line, double kelvin)
    {
        double standard = Air.Standard.TemperatureK;
        double partition = Math.Pow(standard / kelvin, linearMolecule ? 1 : 1.5);
        double population = Math.Exp(-Planck.C2 * line.LowerEnergy * (1 / kelvin - 1 / standard));
        double stimulated =
            double.ExpM1(-Planck.C2 * line.Wavenumber / kelvin) / double.ExpM1(-Planck.C2 * line.Wavenumber / standard);
        return line.Intensity * partition * population * stimulated;
    }
}
