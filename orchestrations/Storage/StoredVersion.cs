namespace MapLabel.Orchestrations.Blobs;

internal static class StoredVersion
{
    /// <exception cref="InvalidDataException">A newer release wrote the blob.</exception>
    public static void Check(string name, int found, int newestKnown)
    {
        if (found > newestKnown)
            throw new InvalidDataException(
                $"{name} has format version {found}, and this release reads up to {newestKnown}. Update MapLabel.");
    }
}
