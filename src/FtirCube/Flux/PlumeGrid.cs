using System.Numerics;
using System.Runtime.CompilerServices;
using FtirCube.Detection;
using FtirCube.Kernels;
using FtirCube.Results;

namespace FtirCube.Flux;

/// <summary>A cut across a plume, one step of its <see cref="PlumeAxis"/> thick.</summary>
/// <param name="Centre">As (x, y) in the image.</param>
/// <param name="Width">The standard deviation of its gas, in steps.</param>
/// <param name="Amount">The column summed across the plume, in ppm*m times steps. NaN if most of it is hidden.</param>
/// <param name="HiddenShare">Of its gas, as far as that lies outside the frame or in pixels that cannot see.</param>
internal readonly record struct CrossSection(Vector2 Centre, float Width, float Amount, float Noise, float HiddenShare)
{
    /// <summary>Up to this share, what is hidden is made up for by a Gaussian profile.</summary>
    private const float MostHidden = 0.1f;

    public bool IsWhole => HiddenShare <= MostHidden;
}

/// <summary>A plume's columns, resampled so that each row is a cross-section.</summary>
internal sealed class PlumeGrid
{
    /// <summary>Rows beyond each end, which show whether the plume starts there or comes from behind something.</summary>
    private const int EndRows = 3;

    private const int Rounds = 5, NeighbourRows = 2;

    /// <summary>
    /// Gas is summed so many widths to each side, detected or not, as faint edges hold a fair share; further if detected.
    /// </summary>
    private const float CorridorWidths = 3, DetectedWidths = 5;

    /// <summary>A pixel cannot see if its noise exceeds both the plume's peak there and this many times the usual noise.</summary>
    private const float NoisyFactor = 4;

    private readonly PlumeAxis axis;
    private readonly Vector2 corner;
    private readonly Cell[][] rows;
    private readonly float noisy;

    /// <param name="values">The map's columns, or what stands in for them.</param>
    public PlumeGrid(SubstanceMap map, float[] values, int[] pixels, Frame frame, PlumeAxis axis)
    {
        Cell[] image = Image(map, values, pixels);
        var places = Array.ConvertAll(pixels, pixel => axis.FromImage(frame.PlaceOf(pixel)));
        Vector2 low = places.Aggregate(Vector2.Min), high = places.Aggregate(Vector2.Max);
        var margin = new Vector2(EndRows, 4 + (high.Y - low.Y) / 2);
        var size = high - low + 2 * margin;
        (this.axis, corner) = (axis, low - margin);
        rows = new Cell[(int)size.X + 2][];
        List<double> noises = [];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = new Cell[(int)size.Y + 2];
            for (int place = 0; place < rows[row].Length; place++)
            {
                if ((rows[row][place] = Interpolate(axis.ToImage(corner.X + row, corner.Y + place), image, frame)) is { Own: > 0 } own)
                {
                    noises.Add(own.Noise);
                }
            }
        }

        noisy = NoisyFactor * (float)Statistics.Median(noises);
    }

    /// <summary>Empty if no row holds gas.</summary>
    public CrossSection[] CrossSections()
    {
        // Each round fills what is hidden from the last round's profiles, so that a cut plume does not pass for a narrow one.
        var profiles = new Profile[rows.Length];
        for (int round = 0; round < Rounds; round++)
        {
            Moments[] moments = [.. rows.Zip(profiles, MomentsOf)];
            profiles = [.. moments.Select((_, row) =>
                Profile.Of(moments[Math.Max(0, row - NeighbourRows)..Math.Min(rows.Length, row + NeighbourRows + 1)]))];
        }
        int[] filled = [.. Enumerable.Range(0, rows.Length).Where(row => profiles[row].Peak > 0)];
        return filled is [] ? [] : [.. Enumerable.Range(0, rows.Length).Select(row => Measure(row, Bridged(profiles, filled, row)))];
    }

    /// <summary>A cell for each pixel. Other clouds hide the plume.</summary>
    [MethodImpl(Compile.Hot)]
    private static Cell[] Image(SubstanceMap map, float[] values, int[] pixels)
    {
        var image = new Cell[values.Length];
        for (int pixel = 0, next = 0; pixel < image.Length; pixel++)
        {
            bool isListed = next < pixels.Length && pixels[next] == pixel, isOwn = isListed && map.Detected[pixel];
            next += isListed ? 1 : 0;
            float noise = values == map.Column && map.NoiseAt(pixel) is >= 0 and var known ? (float)known : 0;
            image[pixel] = map.CannotSee[pixel] || !float.IsFinite(values[pixel]) || (map.Detected[pixel] && !isOwn) ? Cell.Hidden
                : new(values[pixel], noise, isOwn ? 1 : 0);
        }
        return image;
    }

    [MethodImpl(Compile.Hot)]
    private static Cell Interpolate(Vector2 place, Cell[] image, Frame frame)
    {
        var (top, left) = ((int)MathF.Floor(place.Y), (int)MathF.Floor(place.X));
        var (sum, known) = (Vector3.Zero, 0f);
        for (int y = top; y <= top + 1; y++)
        {
            for (int x = left; x <= left + 1; x++)
            {
                if ((uint)y < frame.Height && (uint)x < frame.Width && image[y * frame.Width + x] is { Value: not float.NaN } pixel)
                {
                    float weight = (1 - Math.Abs(place.Y - y)) * (1 - Math.Abs(place.X - x));
                    (sum, known) = (sum + weight * new Vector3(pixel.Value, pixel.Noise, pixel.Own), known + weight);
                }
            }
        }
        return known < 0.5f ? Cell.Hidden : new(sum.X / known, sum.Y / known, sum.Z / known);
    }

    /// <summary>A row without detected gas takes after the nearest that have some.</summary>
    private static Profile Bridged(Profile[] profiles, int[] filled, int row)
    {
        int next = Array.BinarySearch(filled, row);
        if (next >= 0)
        {
            return profiles[row];
        }
        int before = filled[Math.Max(0, ~next - 1)], after = filled[Math.Min(~next, filled.Length - 1)];
        float share = after > before ? (float)(row - before) / (after - before) : 0;
        var (from, to) = (profiles[before], profiles[after]);
        return new(0, float.Lerp(from.Centre, to.Centre, share), float.Lerp(from.Width, to.Width, share));
    }

    private bool IsSeen(Cell cell, Profile profile) => !float.IsNaN(cell.Value) && !(cell.Noise > Math.Max(noisy, profile.Peak));

    [MethodImpl(Compile.Hot)]
    private Moments MomentsOf(Cell[] row, Profile profile)
    {
        Moments sums = default;
        for (int place = 0; place < row.Length; place++)
        {
            double gas = IsSeen(row[place], profile) ? row[place].Own * Math.Max(0, row[place].Value)
                : profile.Peak > 0 ? profile.Peak * profile.Shape(place) : 0;
            double weight = gas * gas;
            sums = new(sums.Weight + weight, sums.First + weight * place, sums.Second + weight * place * place);
        }
        return sums;
    }

    private CrossSection Measure(int row, Profile profile)
    {
        float amount = 0, variance = 0, seen = 0, whole = 0;
        foreach (var (place, cell) in rows[row].Index())
        {
            whole += profile.Shape(place);
            float reach = (cell.Own > 0 ? DetectedWidths : CorridorWidths) * profile.Width + 1;
            if (IsSeen(cell, profile) && Math.Abs(place - profile.Centre) <= reach)
            {
                (amount, variance, seen) = (amount + cell.Value, variance + cell.Noise * cell.Noise, seen + profile.Shape(place));
            }
        }
        float share = seen / whole;
        var centre = axis.ToImage(corner.X + row, corner.Y + profile.Centre);
        return new(centre, profile.Width, share > 0.5f ? amount / share : float.NaN, MathF.Sqrt(variance) / share, 1 - share);
    }

    /// <param name="Own">How far it belongs to the plume's detected pixels, from 0 to 1.</param>
    private readonly record struct Cell(float Value, float Noise, float Own)
    {
        public static Cell Hidden => new(float.NaN, float.NaN, 0);
    }

    /// <summary>Of the squared columns, which a faint haze of errors around a plume does not sway.</summary>
    private readonly record struct Moments(double Weight, double First, double Second);

    /// <summary>A Gaussian across a row.</summary>
    private readonly record struct Profile(float Peak, float Centre, float Width)
    {
        private const double LeastWidth = 0.5;

        public static Profile Of(Moments[] rows)
        {
            double weight = rows.Sum(row => row.Weight), centre = rows.Sum(row => row.First) / weight;
            double width = Math.Sqrt(Math.Max(LeastWidth * LeastWidth, 2 * (rows.Sum(row => row.Second) / weight - centre * centre)));
            double peak = Math.Sqrt(weight / rows.Length / (Math.Sqrt(Math.PI) * width));
            return weight > 0 ? new((float)peak, (float)centre, (float)width) : default;
        }

        public float Shape(int place) => MathF.Exp(-0.5f * (place - Centre) * (place - Centre) / (Width * Width));
    }
}
