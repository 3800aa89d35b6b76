using FtirCube.Cubes.Metadata;
using FtirCube.Cubes.Samples;
using FtirCube.Hdf5.Reading;

namespace FtirCube.Cubes;

internal static unsafe class Hdf5Cube
{
    public static Cube Open(Hdf5File file)
    {
        var dataset = file.Root.Find("interferogram")?.Dataset ?? throw file.Damaged("no interferogram");
        var axes = AxisOrder.Parse(dataset.Header.Attribute("axes")!.Texts!)!;
        var storage = new CubeStorage("HDF5", axes, dataset.Type.Number!.Value, dataset.Type.IsBigEndian) { Files = [file.Path] };
        var shape = CubeLimits.Check(file.Path, axes.Pick(dataset.Shape, absent: 1), storage.Type);
        var settings = new CubeSettings(file.Path, name => file.Root.Attribute(name) ?? (name is "nonlinearity" or "bad_pixels" ? file.Root.Find(name)?.Dataset?.ReadValue() : null));
        var attributes = new AttributeReader(settings, shape).Read();
        if (dataset.Contiguous is null)
        {
            throw file.Unsupported("chunks");
        }
        var samples = new StoredSamples(shape, storage, new WholeArray(dataset.Shape, (nint)dataset.Contiguous), file);
        return new(file.Path, shape, attributes, storage, samples, settings.Warnings);
    }
}
