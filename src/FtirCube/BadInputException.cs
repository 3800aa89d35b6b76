namespace FtirCube;

/// <summary>A file, setting or device cannot be used. The message names it, the cause and the remedy.</summary>
public sealed class BadInputException : Exception
{
    internal BadInputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }

    internal BadInputException(string file, string cause, string remedy, Exception? inner = null)
        : base($"{file}: {cause} {remedy}", inner)
    {
    }
}
