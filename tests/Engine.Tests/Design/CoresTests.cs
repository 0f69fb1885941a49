namespace MapLabel.Engine.Tests.Design;

public class CoresTests
{
    [Theory, InlineData(1), InlineData(4)]
    public async Task A_relay_takes_every_item_in_order_and_passes_a_fault_on(int threads)
    {
        static IEnumerable<int> Failing()
        {
            for (var item = 0; item < 500; item++)
                yield return item;
            throw new InputException("The last row is broken.");
        }

        List<int> taken = [];
        var relay = Task.Factory.StartNew(
            () => Cores.Relay(Failing(), taken.Add), default, TaskCreationOptions.None, Cores.Scheduler(threads));

        await Assert.ThrowsAsync<InputException>(() => relay);
        Assert.InRange(taken.Count, 499, 500);
        Assert.Equal(Enumerable.Range(0, taken.Count), taken);
    }
}
