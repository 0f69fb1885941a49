namespace MapLabel.Datasets.Learning;

internal static class Statistics
{
    /// <summary>Null if there are no values.</summary>
    public static double? Median(this IEnumerable<double> values) =>
        values.Order().ToArray() is [_, ..] sorted ? sorted[sorted.Length / 2] : null;

    /// <summary>
    /// The most frequent values first. Those that are equally frequent keep the order in which they came.
    /// </summary>
    public static List<T> Commonest<T>(this IEnumerable<T> values, int most, int leastCount = 1)
        where T : notnull =>
    [
        .. values.CountBy(value => value)
            .Where(entry => entry.Value >= leastCount)
            .OrderByDescending(entry => entry.Value)
            .Take(most)
            .Select(entry => entry.Key),
    ];

    public static double RoundedTo(this double value, double step) => Math.Round(Math.Round(value / step) * step, 6);
}
