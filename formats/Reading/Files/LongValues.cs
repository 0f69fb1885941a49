namespace MapLabel.Formats.Reading.Files;

/// <summary>Bounds on one value in a file. A reader holds it whole and copies it, so these are checked while it grows.</summary>
internal static class LongValues
{
    /// <summary>In bytes or characters: room for an embedded photograph.</summary>
    public const int LongestText = 32 << 20;

    /// <summary>A geometry written out as text: some ten million vertices.</summary>
    public const int LongestShape = 256 << 20;

    public static string Complaint(int limit) => $"a value is over the limit of {limit >> 20} MB.";

    /// <exception cref="FormatException">The length is over the limit.</exception>
    public static void Check(long length, int limit)
    {
        if (length > limit)
            throw new FormatException(Complaint(limit));
    }
}
