using FtirCube.Cubes.Metadata;
using FtirCube.Cubes.Vendors;

namespace FtirCube.Cubes;

/// <summary>Calls a sound file that we do not read what it is, and says how to convert it.</summary>
internal static class UnreadFormats
{
    private const string ToHdf5 = "Save the array as HDF5, with h5py or MATLAB.";

    private static readonly (byte[] Start, string Name, string Remedy)[] Signatures =
    [
        ([.. "CDF\u0001"u8], "netCDF-3", "Convert it to netCDF-4: nccopy -k nc4 in.nc out.nc"),
        ([.. "CDF\u0002"u8], "netCDF-3 with 64-bit offsets", "Convert it to netCDF-4: nccopy -k nc4 in.nc out.nc"),
        ([.. "CDF\u0005"u8], "netCDF-3 with 64-bit data", "Convert it to netCDF-4: nccopy -k nc4 in.nc out.nc"),
        ([0x0E, 0x03, 0x13, 0x01], "HDF4", "Convert it with h4toh5."),
        ([.. "MATLAB 5.0"u8], "a MATLAB file of version 7 or earlier", "Save it again with the option -v7.3."),
        ([.. "Spectral Exte File"u8], "an OMNIC series", "Split it into .spa files in OMNIC."),
        ([.. "PEPE"u8], "a PerkinElmer spectrum or image", "Export it as ENVI."),
        ([.. "TDSm"u8], "LabVIEW's TDMS", "Convert it to HDF5, with npTDMS."),
        ([0x93, .. "NUMPY"u8], "a NumPy array", ToHdf5),
        ([.. "SIMPLE  ="u8], "FITS", ToHdf5),
        ([.. "II*\0"u8], "TIFF", "Convert it to ENVI: gdal_translate -of ENVI in.tif out.img"),
        ([.. "MM\0*"u8], "TIFF", "Convert it to ENVI: gdal_translate -of ENVI in.tif out.img"),
        ([.. "PK\u0003\u0004"u8], "a ZIP archive", "Unpack it."),
        ([0x1F, 0x8B, 0x08], "a gzip archive", "Unpack it."),
        ([.. "##TITLE"u8], "a JCAMP-DX spectrum", "If it is a reference, add it to the library of gases."),
        ([.. "version https://git-lfs"u8], "a Git LFS pointer in place of the data", "Fetch them with git lfs pull."),
    ];

    /// <summary>For a file that is in none of the formats that we read.</summary>
    public static BadInputException Refusal(string path)
    {
        var start = VendorBytes.ReadStart(path);
        if (Array.Find(Signatures, known => start.All.StartsWith(known.Start)) is ({ }, var name, var remedy))
        {
            return new(path, $"this is {name}, which FtirCube does not read as a cube.", remedy);
        }
        if (CubeFile.HasHdf5Extension(path))
        {
            return new(path, "this is not HDF5.", "Check that it is the right file, and that it was copied whole.");
        }
        return Path.GetExtension(path).ToUpperInvariant() is ".SC" or ".HCC"
            ? new(path, "this seems to be a Telops file, and has no ENVI header beside it. FtirCube does not read raw Telops files.",
                "Export radiance with Telops's software, and keep NAME.radiance.hdr beside NAME.radiance.sc.")
            : CubeSettings.NeedsProfile(
                path, "this is not HDF5, nor a vendor's file that FtirCube knows, and has no ENVI header beside it.",
                "If it holds raw samples, describe them in an instrument profile.");
    }
}
