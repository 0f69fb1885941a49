namespace MapLabel.Formats.Reading.Files;

/// <summary>
/// Bounds on one value in a file. A reader holds it whole and copies it, so these are checked while it grows.
/// </summary>
internal static class LongValues
{
    /// <summary>In bytes or characters: room for an embedded photograph.</summary>
    public const int UsualText = 32 << 20;

    /// <summary>A geometry written out as text: some ten million vertices.</summary>
    public const int UsualShape = 256 << 20;

    /// <summary>A string in .NET holds little more.</summary>
    public const int Utmost = 1_000_000_000;

    private const int Megabyte = 1 << 20;

    public static string Complaint(int limit)
    {
        var size = limit % Megabyte == 0 ? $"{limit / Megabyte} MB" : $"{limit:N0} bytes";
        return $"a value is over the limit of {size}. Raise it with --max-value-bytes.";
    }

    /// <exception cref="FormatException">The length is over the limit.</exception>
    public static void Check(long length, int limit)
    {
        if (length > limit)
            throw new FormatException(Complaint(limit));
    }
}
