using CsCheck;
using FtirCube.Reports.Web;

namespace FtirCube.Tests.Reports;

public sealed class PackingTests
{
    [Fact]
    public void Codes_are_the_nearest_steps_of_a_scale_that_doubles_each_octave() =>
        Gen.Select(Gen.Float[-50, 500].Array[2, 23], Gen.Int[1, 9], Gen.Int[1, 2]).Seeded().Sample((values, octaves, bytes) =>
        {
            var quantizer = Quantizer.Spanning(values, octaves);
            Assert.Equal((values.Min(), values.Max()), (quantizer.Low, quantizer.High));
            foreach (var (value, code) in values.Zip(Encode(quantizer, values, bytes)))
            {
                double share =
                    value == quantizer.Low ? 0 : ((double)value - quantizer.Low) / ((double)quantizer.High - quantizer.Low);
                double stretched = 1 + (share * (Math.Pow(2, octaves) - 1)), octave = Math.Floor(Math.Log2(stretched));
                double position = (octave + (stretched / Math.Pow(2, octave)) - 1) / octaves;
                Assert.Equal(1 + (position * (Math.Pow(256, bytes) - 2)), code, tolerance: 0.52);
            }
        }, iter: 1000, threads: 1);

    [Fact]
    public void Only_nan_has_code_zero_and_infinities_do_not_set_the_range()
    {
        float[] values = [float.NaN, float.NegativeInfinity, 2, 4, float.PositiveInfinity];

        Assert.Equal([0, 1, 1, 255, 255], Encode(Quantizer.Spanning(values), values, bytes: 1));
    }

    [Fact]
    public void Every_block_with_gas_is_stood_for_by_its_strongest_pixel() =>
        Gen.Select(Gen.Int[1, 20], Gen.Int[1, 20], Gen.Int[1, 50], Gen.Int).Seeded().Sample((height, width, limit, seed) =>
        {
            var random = new Random(seed);
            var grid = BlockGrid.AtMost(height, width, limit);
            float[] scores = [.. Enumerable.Range(0, height * width).Select(_ => random.NextSingle())];
            int[] cloud = [.. Enumerable.Range(0, scores.Length).Where(_ => random.Next(10) == 0)];

            int[] chosen = grid.Favouring(grid.Centres(pixel => pixel % 3 != 0), cloud, scores);

            Assert.InRange(chosen.Length, 1, limit);
            Assert.Equal(Enumerable.Range(0, grid.Count), chosen.Select(grid.BlockOf));
            Assert.All(
                cloud.GroupBy(grid.BlockOf), block => Assert.Equal(block.MaxBy(pixel => scores[pixel]), chosen[block.Key]));
        }, iter: 500, threads: 1);

    private static int[] Encode(Quantizer quantizer, float[] values, int bytes)
    {
        byte[] codes = new byte[(values.Length * bytes) + Quantizer.SlackBytes];
        quantizer.Encode(values, codes, bytes);
        return [.. Enumerable.Range(0, values.Length).Select(i => bytes == 1 ? codes[i] : BitConverter.ToUInt16(codes, 2 * i))];
    }
}
