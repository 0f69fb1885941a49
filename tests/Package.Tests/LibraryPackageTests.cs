using System.IO.Compression;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Package.Tests;

public sealed class LibraryPackageTests
{
    [Fact]
    public async Task The_manuals_ten_line_example_compiles_and_runs_against_the_packed_library()
    {
        using var folder = new TempFolder();
        var example = File.ReadAllText(Checkout.PathOf("docs", "library.md")).Split("```csharp\n")[1].Split("\n```")[0];
        Assert.InRange(example.Split('\n').Length, 1, 10);

        // No cache can hold a package of this version.
        var version = $"0.0.0-test{Guid.NewGuid():N}";
        using (var zip = ZipFile.OpenRead(await Checkout.PackAsync("engine", folder, $"-p:PackageVersion={version}")))
            Assert.All(["LICENSE", "OFL.txt", "library.md", "lib/net10.0/MapLabel.Engine.xml"], file => Assert.NotNull(zip.GetEntry(file)));
        folder.Write("example/Program.cs", example);
        folder.Write("example/Example.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <InvariantGlobalization>true</InvariantGlobalization>
                <UseAppHost>false</UseAppHost>
                <NuGetAudit>false</NuGetAudit>
                <RestorePackagesPath>{folder["packages"]}</RestorePackagesPath>
                <RestoreFallbackFolders>{Checkout.PackageFolder}</RestoreFallbackFolders>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="MapLabel.Engine" Version="{version}" /></ItemGroup>
            </Project>
            """);

        await Checkout.RunAsync(folder, "dotnet", "build", "example", "-o", "built", "--disable-build-servers");
        var lines = (await Checkout.RunAsync(folder, "dotnet", "built/Example.dll")).Trim().Split('\n', StringSplitOptions.TrimEntries);

        Assert.Equal(["0 left out", "Graz", "Mur"], lines.Select(line => line.Split(" at ")[0]).Order());
    }
}
