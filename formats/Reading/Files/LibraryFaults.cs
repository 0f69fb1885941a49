using MapLabel.Engine;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Files;

internal static class LibraryFaults
{
    public static void Guard(FileContent file, string kind, Action read) => Guard(file, kind, () =>
    {
        read();
        return true;
    });

    /// <summary>A library may meet a damaged file with any exception at all. Each becomes a fault of that file.</summary>
    public static T Guard<T>(FileContent file, string kind, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException or DiskFullException))
        {
            throw new InputException($"{file.Name}: the {kind} is damaged, cut off or locked. {ReadContext.Shorten(error.Message)}", error);
        }
    }
}
