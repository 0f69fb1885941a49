using static System.Environment;

namespace MapLabel.Cli.Shell;

internal static class ToolFolders
{
    /// <summary>For what can be made or fetched again.</summary>
    public static string Cache => GetEnvironmentVariable("MAPLABEL_CACHE") is { Length: > 0 } chosen
        ? chosen
        : Path.Combine(GetFolderPath(SpecialFolder.LocalApplicationData, SpecialFolderOption.DoNotVerify), "maplabel");

    /// <summary>For how each folder of results was made.</summary>
    public static string Runs => Path.Combine(Cache, "runs");
}
