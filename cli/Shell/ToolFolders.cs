namespace MapLabel.Cli.Shell;

internal static class ToolFolders
{
    /// <summary>For what can be made or fetched again.</summary>
    public static string Cache => Environment.GetEnvironmentVariable("MAPLABEL_CACHE") is { Length: > 0 } chosen
        ? chosen
        : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "maplabel");
}
