using System.Reflection;
using PublicApiGenerator;

namespace MapLabel.Package.Tests;

public sealed class PublicApiTests
{
    /// <summary>Whatever is public must keep working for good. To accept an addition, run this test with UPDATE_PUBLIC_API=1.</summary>
    [Fact]
    public void Nothing_is_public_but_what_the_list_holds()
    {
        var files = new[] { "cli", "functions", "inference" }
            .SelectMany(host => Directory.GetFiles(Checkout.PathOf(host, "bin", Checkout.Configuration, "net10.0"), "*.dll"))
            .Where(file => Path.GetFileName(file).StartsWith("maplabel", StringComparison.OrdinalIgnoreCase))
            .DistinctBy(Path.GetFileName).OrderBy(Path.GetFileName, StringComparer.Ordinal);
        var options = new ApiGeneratorOptions { IncludeAssemblyAttributes = false };
        var found = string.Concat(files.Select(file =>
            $"// {Path.GetFileName(file)}\n{Assembly.LoadFile(file).GeneratePublicApi(options)}".TrimEnd() + "\n"));

        var list = Checkout.PathOf("tests", "Package.Tests", "public-api.txt");
        if (Environment.GetEnvironmentVariable("UPDATE_PUBLIC_API") == "1")
            File.WriteAllText(list, found);
        Assert.Equal(File.ReadAllText(list), found, ignoreLineEndingDifferences: true);
    }
}
