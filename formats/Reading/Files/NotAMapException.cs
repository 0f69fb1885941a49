using MapLabel.Engine;

namespace MapLabel.Formats.Reading.Files;

/// <summary>Marks the fault of a sound file that holds no geometry, which an archive or a folder may have beside its maps.</summary>
internal sealed class NotAMapException(string message) : Exception(message)
{
    public static InputException For(FileContent file, string cause) => Saying($"{file.Name}: {cause}");

    public static InputException Saying(string message) => new(message, new NotAMapException(message));
}
