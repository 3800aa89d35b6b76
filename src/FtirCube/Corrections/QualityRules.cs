using FtirCube.Cubes;
using FtirCube.Kernels;
using FtirCube.Spectra;

namespace FtirCube.Corrections;

/// <summary>Which flags make a pixel unusable, and what follows from that.</summary>
internal static class QualityRules
{
    private const PixelQuality Fatal = PixelQuality.Dead | PixelQuality.Noisy | PixelQuality.Saturated | PixelQuality.NotFinite
        | PixelQuality.Masked | PixelQuality.BadCalibration | PixelQuality.Unsteady | PixelQuality.Glitch | PixelQuality.OutOfView;

    /// <summary>Sets <see cref="PixelQuality.DoNotUse"/> wherever another flag demands it.</summary>
    public static void MarkUnusable(Span<PixelQuality> flags)
    {
        foreach (ref var flag in flags)
        {
            flag = Judged(flag);
        }
    }

    /// <summary>A copy with the user's mask, and with <see cref="PixelQuality.DoNotUse"/> wherever another flag demands it.</summary>
    public static PixelQuality[] WithMask(PixelQuality[] flags, Cube cube)
    {
        var mask = cube.Attributes.BadPixels;
        return Cores.MapPixels(flags.Length, pixel => Judged(flags[pixel] | (mask?[pixel] == true ? PixelQuality.Masked : 0)));
    }

    /// <summary>Makes a scene's pixel unusable, for the same reasons, wherever its calibration or its background is.</summary>
    public static void Inherit(Span<PixelQuality> scene, ReadOnlySpan<PixelQuality> calibration)
    {
        for (int pixel = 0; pixel < scene.Length; pixel++)
        {
            if ((calibration[pixel] & PixelQuality.DoNotUse) != 0)
            {
                scene[pixel] |= (calibration[pixel] & Fatal) | PixelQuality.BadCalibration | PixelQuality.DoNotUse;
            }
        }
    }

    /// <summary>Refuses a cube without a usable pixel, and warns of one with many bad ones.</summary>
    public static void RequireUsable(PixelQuality[] flags, string name, List<Warning> warnings)
    {
        int unusable = Count(flags, PixelQuality.DoNotUse);
        if (20 * unusable > flags.Length)
        {
            string reasons = string.Join(", ", Enum.GetValues<PixelQuality>().Where(flag => (flag & Fatal) != 0 && Count(flags, flag) > 0)
                .Select(flag => $"{Count(flags, flag)} {Names.Of(flag)}"));
            warnings.Add(new(WarningCode.ManyUnusablePixels,
                unusable < flags.Length
                ? $"{name}: {unusable} of {flags.Length} pixels cannot be used ({reasons})."
                : throw new BadInputException(name, $"no pixel can be used ({reasons}).",
                    $"Check the recording, saturation_counts and the mask; {OptionName.Skip} turns checks off.")));
        }
    }

    private static PixelQuality Judged(PixelQuality flags) => (flags & Fatal) != 0 ? flags | PixelQuality.DoNotUse : flags;

    public static int Count(ReadOnlySpan<PixelQuality> flags, PixelQuality flag)
    {
        int count = 0;
        foreach (var own in flags)
        {
            count += (own & flag) != 0 ? 1 : 0;
        }
        return count;
    }
}
