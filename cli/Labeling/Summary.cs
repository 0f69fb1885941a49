using System.Globalization;
using MapLabel.Orchestrations.Jobs;

namespace MapLabel.Cli.Labeling;

internal static class Summary
{
    /// <summary>Notes quote the input, which must not steer the terminal.</summary>
    public static void Note(string note) =>
        Console.Error.WriteLine($"note: {string.Concat(note.Select(letter => char.IsControl(letter) ? ' ' : letter))}");

    public static void Print(JobSummary summary, TimeSpan took, string folder)
    {
        foreach (var note in summary.Notes)
            Note(note);
        var labels = summary.Labels == 1 ? "label" : "labels";
        Console.Error.WriteLine(string.Create(
            CultureInfo.InvariantCulture,
            $"Placed {summary.Labels:N0} {labels} and left out {summary.LeftOut:N0} in {took.TotalSeconds:0.0} s. Results: {folder}"));
    }
}
