using System.Globalization;
using MapLabel.Orchestrations.Jobs;

namespace MapLabel.Cli.Labeling;

internal static class Summary
{
    public static void Print(JobSummary summary, TimeSpan took, string folder)
    {
        // Notes quote the input, which must not steer the terminal.
        foreach (var note in summary.Notes)
            Console.Error.WriteLine($"note: {string.Concat(note.Select(letter => char.IsControl(letter) ? ' ' : letter))}");

        var labels = summary.Labels == 1 ? "label" : "labels";
        Console.Error.WriteLine(string.Create(
            CultureInfo.InvariantCulture,
            $"Placed {summary.Labels:N0} {labels} and left out {summary.LeftOut:N0} in {took.TotalSeconds:0.0} s. Results: {folder}"));
    }
}
