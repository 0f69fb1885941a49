using MapLabel.Cli.Viewing;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Labeling;

public sealed class RunMemoryTests : IDisposable
{
    private static readonly LabelRun Run =
        new("/maps", ["towns.csv"], ["--zoom=9", "--credit=https://example.org/?by=us"]);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_run_is_known_by_its_own_folder_and_not_by_a_copy()
    {
        var memory = new RunMemory(folder["runs"]);

        memory.Remember(Results("out") + Path.DirectorySeparatorChar, Run);

        Assert.Equivalent(Run, memory.Recall(folder["out"]), strict: true);
        Assert.Null(memory.Recall(Results("copy")));
    }

    [Fact]
    public void An_address_that_may_hold_a_key_is_never_written()
    {
        var memory = new RunMemory(folder["runs"]);
        memory.Remember(Results("out"), Run);

        memory.Remember(folder["out"], Run with { Options = ["--llm=https://models.invalid/v1?key=secret"] });

        Assert.Empty(Directory.GetFiles(folder["runs"]));
    }

    [Fact]
    public void The_oldest_runs_are_forgotten()
    {
        var memory = new RunMemory(folder["runs"]);
        for (var age = 1; age <= RunMemory.MostRuns; age++)
            File.SetLastWriteTimeUtc(folder.Write($"runs/{age}.json", "{}"), DateTime.UtcNow.AddDays(-age));

        memory.Remember(Results("out"), Run);

        Assert.Equal(RunMemory.MostRuns, Directory.GetFiles(folder["runs"]).Length);
        Assert.False(File.Exists(folder[$"runs/{RunMemory.MostRuns}.json"]));
        Assert.NotNull(memory.Recall(folder["out"]));
    }

    [Fact]
    public void A_place_that_cannot_be_written_is_harmless()
    {
        var memory = new RunMemory(folder.Write("runs", "a file, where the folder should be"));

        memory.Remember(Results("out"), Run);

        Assert.Null(memory.Recall(folder["out"]));
    }

    private string Results(string name) => Path.GetDirectoryName(folder.Write($"{name}/report.json", "{}"));
}
