using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Meanings;

/// <summary>Names the first few of a layer's skipped features for the terminal. The report lists all.</summary>
internal sealed class SkippedNote(SourceLayer layer)
{
    /// <summary>Where features have ids, the note does not depend on the order of the rows.</summary>
    private readonly SortedSet<(long Row, string Text)> first = new(Comparer<(long, string)>.Create(Compare));

    private long count;

    public bool IsEmpty => count == 0;

    public void Add(SourceFeature feature)
    {
        // What an extract or a projection cuts off is no fault in the file.
        if (layer.IsTagged || feature.Problem == ChosenPlane.BeyondProjection)
            return;

        count++;
        first.Add((feature.IdIsRow ? feature.Row!.Value : -1, $"{layer.NameOf(feature)}: {feature.Problem}"));
        if (first.Count > ReadContext.FewItems)
            first.Remove(first.Max);
    }

    public override string ToString()
    {
        var what = (layer.IsTable ? "row" : "feature") + (count == 1 ? "" : "s");
        var listed = string.Join("; ", first.Select(each => each.Text));
        var rest = count > first.Count ? " The report lists the rest." : "";
        return $"{layer.File}: skipped {count:N0} {what}. {listed}.{rest}";
    }

    private static int Compare((long Row, string Text) one, (long Row, string Text) other) =>
        one.Row == other.Row ? string.CompareOrdinal(one.Text, other.Text) : one.Row.CompareTo(other.Row);
}
