using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Package.Tests;

/// <summary>The build that these tests belong to. It is packed as it is, and not built again.</summary>
internal static class Checkout
{
    public static string Configuration => Setting("Configuration");

    /// <summary>Where NuGet has put the packages that the build uses.</summary>
    public static string PackageFolder => Setting("PackageFolder");

    public static string Tool => PathOf("cli", "bin", Configuration, "net10.0", "maplabel");

    public static string PathOf(params string[] parts) => Path.Combine([MapLabelTool.Repository, .. parts]);

    /// <summary>Packs a project into the folder's own feed, and makes that the only source of packages within the folder.</summary>
    public static async Task<string> PackAsync(string project, TempFolder folder, params string[] options)
    {
        folder.Write("nuget.config", """
            <configuration><packageSources><clear /><add key="local" value="feed" /></packageSources></configuration>
            """);
        string[] asBuilt = ["--no-build", "-c", Configuration, "--disable-build-servers"];
        await RunAsync(folder, "dotnet", ["pack", PathOf(project), "-o", folder["feed"], .. asBuilt, .. options]);
        return Assert.Single(Directory.GetFiles(folder["feed"]));
    }

    /// <summary>Runs a program in the folder, with caches of its own, and returns its output.</summary>
    public static async Task<string> RunAsync(TempFolder folder, string program, params string[] args)
    {
        var start = new ProcessStartInfo(program, args) { WorkingDirectory = folder.Path };
        foreach (var name in start.Environment.Keys.Where(IsOfOuterRun).ToList())
            start.Environment.Remove(name);
        start.Environment["MAPLABEL_CACHE"] = folder["cache"];
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
        start.Environment["DOTNET_CLI_TELEMETRY_OPTOUT"] = start.Environment["DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE"] = "1";

        var result = await MapLabelTool.RunAsync(start);
        Assert.True(result.ExitCode == 0, result.Output + result.Error);
        return result.Output;
    }

    /// <summary>The developer's own settings, and what <c>dotnet test</c> has set for its own build.</summary>
    private static bool IsOfOuterRun(string variable) =>
        variable.StartsWith("MAPLABEL_", StringComparison.Ordinal) || variable.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase);

    private static string Setting(string key) =>
        typeof(Checkout).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(setting => setting.Key == key).Value;
}
