using System.Text.Json.Nodes;

namespace MapLabel.Engine.Tests.Expressions;

/// <summary>
/// Runs the expression tests of maplibre-style-spec, which are not in this repository. MAPLABEL_EXPRESSION_TESTS names
/// their folder, test/integration/expression/tests, or one JSON object that holds each test under its name.
/// They check results, types and refusals, but not the wording of errors.
/// </summary>
public class SpecificationTests(ITestOutputHelper output)
{
    private const string Variable = "MAPLABEL_EXPRESSION_TESTS";

    [Fact]
    public void Every_test_passes_that_needs_no_running_map()
    {
        var path = Environment.GetEnvironmentVariable(Variable);
        Assert.SkipWhen(string.IsNullOrEmpty(path), $"{Variable} does not name the specification's tests.");

        var results = TestsAt(path)
            .Select(test => (Name: test.Key, Case: new SpecificationCase(test.Key, test.Value)))
            .Select(test => (test.Name, test.Case.NeedsLiveState, Fault: test.Case.Fault()))
            .ToList();
        var failed = results.Where(result => result.Fault is not null).ToList();
        output.WriteLine($"{results.Count - failed.Count} of {results.Count} pass.");
        failed.ForEach(result => output.WriteLine($"{result.Name}: {result.Fault}"));

        Assert.NotEmpty(results);
        Assert.Empty(failed.Where(result => !result.NeedsLiveState).Select(result => result.Name));
    }

    private static JsonObject TestsAt(string path)
    {
        if (File.Exists(path))
            return JsonNode.Parse(File.ReadAllText(path)).AsObject();
        var tests =
            from file in Directory.GetFiles(path, "test.json", SearchOption.AllDirectories).Order()
            let name = Path.GetRelativePath(path, Path.GetDirectoryName(file)).Replace('\\', '/')
            select KeyValuePair.Create(name, JsonNode.Parse(File.ReadAllText(file)));
        return new JsonObject(tests);
    }
}
