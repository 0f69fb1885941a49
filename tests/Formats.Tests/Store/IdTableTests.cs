using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Tests.Store;

public class IdTableTests
{
    /// <summary>The largest has several runs to merge, and more pages than a batch.</summary>
    [Theory]
    [InlineData(0, true), InlineData(30_000, true), InlineData(500, false), InlineData(2_300_000, false)]
    public void Every_id_has_the_greatest_of_its_values_in_whatever_order_they_came(int count, bool isInOrder)
    {
        var random = new Random(count);
        using var table = new IdTable();
        Dictionary<long, long> expected = [];
        for (var i = 0; i < count; i++)
        {
            var id = isInOrder ? 3L * i - 5 : random.NextInt64(-count, 2L * count);
            var value = random.NextInt64(long.MinValue, long.MaxValue);
            table.Add(id, value);
            expected[id] = Math.Max(value, expected.GetValueOrDefault(id, long.MinValue));
        }

        Assert.Equal(isInOrder, table.IsInOrder);
        for (long id = -count - 2; id < 3 * count + 2; id++)
        {
            var isKnown = table.TryGet(id, out var value);
            if (isKnown != expected.TryGetValue(id, out var wanted) || value != wanted)
                Assert.Fail($"{id} has {value}, not {wanted}");
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(140_000)]
    [InlineData(900_000)]
    public void A_spool_gives_back_its_bytes_across_the_end_of_its_memory_and_returns_what_it_borrowed(int shared)
    {
        var bytes = new byte[300_000];
        new Random(1).NextBytes(bytes);
        var memory = new ScratchMemory { MostBytes = shared };
        using var spool = new Spool(ownPages: 2, memory);
        foreach (var piece in bytes.Chunk(7001))
            spool.Append(piece);

        Assert.Equal(bytes[100..], spool.Copy(100, bytes.Length));
        Assert.Equal(shared == 0, memory.TryTake(shared));
        spool.Dispose();
        Assert.True(memory.TryTake(shared));
    }
}
