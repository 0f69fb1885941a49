using MapLabel.Engine.Pipeline;

namespace MapLabel.Engine.Tests.Promises;

public class ShuffleTests
{
    [Theory]
    [InlineData(20, 200, 0)]
    [InlineData(70, 90, 1)]
    [InlineData(1100, 7, 1)]
    [InlineData(1100, 130, 2)]
    public async Task Every_reader_gets_its_keys_once_and_in_the_order_of_the_senders(int senders, int readers, int rounds)
    {
        var random = new Random(senders);
        var store = new MemoryWorkStore();
        List<(long Key, string Item)> sent = [];
        for (var sender = 0; sender < senders; sender++)
        {
            var shelf = new Shelf<string>();
            for (var i = 0; i < 9; i++)
            {
                sent.Add((random.Next(3 * readers), $"{sender}-{i}"));
                shelf.Add(sent[^1].Key, sent[^1].Item);
            }

            await store.PutShelfAsync($"{sender}", shelf, default);
        }

        // Each reader has its last key in common with the next.
        KeyRange[] keys = [.. Enumerable.Range(0, readers).Select(reader => new KeyRange(3 * reader, 3 * reader + 3))];
        var shuffle = new StoredShuffle<string>(store, "test", [.. Enumerable.Range(0, senders).Select(each => $"{each}")], keys);
        foreach (var merge in shuffle.InRounds(firstNumber: 0).SelectMany(round => round.Numbers().Reverse()))
            await shuffle.MergeAsync(merge, default);

        Assert.Equal(rounds, shuffle.Rounds);
        Assert.InRange(shuffle.Merges, 0, 2 * rounds * senders);
        var keyOf = sent.ToDictionary(each => each.Item, each => each.Key);
        foreach (var (reader, (first, last)) in keys.Index())
        {
            var wanted = sent.Where(each => each.Key >= first && each.Key <= last).Select(each => each.Item);
            var got = await shuffle.ReadAsync(reader, default);
            Assert.Equal(wanted.OrderBy(item => keyOf[item]), got.OrderBy(item => keyOf[item]));
        }
    }
}
