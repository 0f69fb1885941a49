using System.Diagnostics;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MapLabel.Advisors.Advice;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Settings;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Deployment;

public sealed class InfrastructureTests
{
    private static readonly Lazy<Task<string>> Main = new(() => BuildAsync("main.bicep"));

    /// <summary>The settings' tables, and the names that the advisors keep as constants.</summary>
    private static HashSet<string> NamesThatTheCodeReads =>
    [
        .. ServiceSettings.Table.Select(setting => setting.Variable),
        .. HostSettings.Table.Select(setting => setting.Variable),
        .. typeof(StageOutcome).Assembly.GetTypes().SelectMany(
            type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .Where(constant => constant.IsLiteral).Select(constant => constant.GetRawConstantValue()).OfType<string>(),
    ];

    [Fact]
    public async Task The_apps_settings_are_the_ones_that_the_code_reads()
    {
        var template = JsonNode.Parse(await Main.Value);
        var settings = template["resources"]["app"]["properties"]["parameters"]["settings"]["value"].AsObject()
            .Select(setting => setting.Key).ToHashSet();

        Assert.Subset(NamesThatTheCodeReads, settings);
        HashSet<string> needed = [ServiceSettings.ScheduleVariable, "MAPLABEL_GUIDELINES", "MAPLABEL_LLM", "MAPLABEL_AREA_MODEL"];
        Assert.Superset(needed, settings);

        var read = Regex.Matches(Read("functions/AppSettings.cs"), """Read\(\$?"([^"]+)"\)""").Select(match => match.Groups[1].Value)
            .ToList();
        Assert.NotEmpty(read);
        Assert.All(
            read, name => Assert.Contains($"{name.Replace("{Storage}", "AzureWebJobsStorage")}:", Read("infra/modules/functions.bicep")));
    }

    [Fact]
    public void The_sample_settings_are_valid_and_known()
    {
        var values = JsonNode.Parse(Read("local.settings.sample.json"))["Values"].AsObject();

        Assert.Subset(NamesThatTheCodeReads, values.Select(value => value.Key).Where(
            name => name.StartsWith("MAPLABEL_", StringComparison.Ordinal)).ToHashSet());
        Assert.Equal(new ServiceSettings(), ServiceSettings.Table.FromEnvironment(new(), name => (string)values[name]));
    }

    [Fact]
    public async Task Storage_has_the_codes_containers_and_no_keys()
    {
        var containers = new Containers(new("UseDevelopmentStorage=true"));
        var template = await Main.Value;

        foreach (var container in new[] { containers.Uploads, containers.Labeled, containers.Jobs, containers.Scratch, containers.Cache })
            Assert.Contains($"\"{container.Name}\"", template);
        Assert.Contains("\"allowSharedKeyAccess\": false", template);
        Assert.DoesNotContain("AccountKey", template);
    }

    [Fact]
    public async Task Alerts_watch_the_codes_metric_and_dead_letters_and_the_host_takes_the_largest_upload()
    {
        var template = await Main.Value;
        var bodyLimit = long.Parse(Regex.Match(template, @"SIZE_LIMIT\W+(\d+)").Groups[1].Value);

        Assert.Contains($"name == \\\"{Metrics.FailedJobsName}\\\"", template);
        Assert.Contains("\"DeadLetteredCount\"", template);
        Assert.True(bodyLimit >= new ServiceSettings().MaxUploadBytes + 2 * UploadSettings.MaxBytes);
        Assert.Contains($"\"{bodyLimit}\"", Read("local.settings.sample.json"));
    }

    [Fact]
    public async Task Every_parameter_that_azd_passes_exists()
    {
        var declared = JsonNode.Parse(await Main.Value)["parameters"].AsObject();

        Assert.All(JsonNode.Parse(Read("infra/main.parameters.json"))["parameters"].AsObject(), passed => Assert.True(
            declared.ContainsKey(passed.Key), passed.Key));
    }

    [Fact]
    public async Task Uploads_are_sent_to_the_blob_trigger_with_dead_lettering()
    {
        var template = await BuildAsync("subscription.bicep");

        var function = Regex.Match(template, @"Host\.Functions\.(\w+)&").Groups[1].Value;
        Assert.Matches($@"Task {function}\(\s+\[BlobTrigger", Read("functions/UploadFunctions.cs"));
        Assert.Contains($"/containers/{Containers.UploadsName}/", template);
        Assert.Contains("deadLetterWithResourceIdentity", template);
    }

    private static string Read(string file) => File.ReadAllText(Path.Combine(MapLabelTool.Repository, file));

    /// <summary>Builds and lints. A misspelt property only warns, so any warning fails.</summary>
    private static async Task<string> BuildAsync(string file)
    {
        var bicep = typeof(InfrastructureTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(data => data.Key == "Bicep").Value;
        var result = await MapLabelTool.RunAsync(
            new ProcessStartInfo(bicep, ["build", "--no-restore", "--stdout", Path.Combine(MapLabelTool.Repository, "infra", file)]));
        Assert.True(result is { ExitCode: 0, Error: "" }, result.Error);
        return result.Output;
    }
}
