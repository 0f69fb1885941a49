using MapLabel.Formats.Scratch;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Tests.Store;

public sealed class SkippedSorterTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(300)]
    [InlineData(1 << 20)]
    public void Rows_in_any_order_come_out_in_one_however_many_runs_they_fill(int pageBytes)
    {
        // Ids repeat, so the text, the reason and the id's type must each break ties.
        SkippedFeature[] sorted =
        [
            .. from layer in new[] { "lakes", "towns" }
               from id in Enumerable.Range(1, 200)
               from text in new[] { null, "", "Åby" }
               from reason in new[] { "it has no geometry", "its area is empty" }
               from isNumber in new[] { false, true, true }
               select new SkippedFeature(layer, $"{id}", isNumber, text, reason),
        ];
        var shuffled = sorted.ToArray();
        new Random(1).Shuffle(shuffled);
        using var spool = new Spool();
        var sorter = new SkippedSorter(spool, pageBytes);

        Array.ForEach(shuffled, sorter.Add);
        var pages = sorter.Finish();

        Assert.Equal(sorted.Length, sorter.Count);
        Assert.Equal(sorted, pages.SelectMany(page => SkippedFeature.AllIn(page.ReadAll())));
        Assert.All(pages, page => Assert.InRange(page.Bytes, 1, pageBytes + RecordLog.UsualChunkSize));
    }
}
