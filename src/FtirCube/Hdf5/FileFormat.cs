namespace FtirCube.Hdf5;

/// <summary>One of our HDF5 formats, as its root attributes <c>format</c> and <c>format_version</c> name it.</summary>
/// <param name="Kind">A plain word that fits into messages: "calibration", "result".</param>
/// <param name="Version">The version that is written, and the newest that is read.</param>
internal sealed record FileFormat(string Kind, int Version)
{
    public const string Prefix = "ftircube ";
    public const string InputPrefix = "input_";
    public const string SettingPrefix = "setting_";
}
