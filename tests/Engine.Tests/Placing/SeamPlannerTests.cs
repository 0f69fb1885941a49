using MapLabel.Engine.Seams;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Tests.Placing;

public class SeamPlannerTests
{
    [Theory]
    [InlineData(1), InlineData(2), InlineData(3)]
    public void A_band_adjoins_just_the_slots_that_touch_it_and_none_that_is_deep_in_a_heap(int seed)
    {
        var random = new Random(seed);
        SolvedSlot Anywhere(int key) => new(
            new Slot
            {
                Key = (ulong)key,
                Kind = default,
                Geometry = Point.Empty,
                Text = $"{random.Next(40)}",
                Style = new LabelStyle { Padding = random.Next(12), DuplicateDistance = 150 * random.Next(2) },
                Reach = Rect.Around(1000 * random.NextDouble(), 1000 * random.NextDouble(), 50, 15),
                IsDeepInHeap = key > 1 && random.Next(5) == 0,
            },
            Owners: [],
            new Answer((ulong)key, Placement: null));
        SolvedSlot[] slots = [.. Enumerable.Range(0, 600).Select(Anywhere)];

        var band = Assert.Single(SeamPlanner.Plan(slots, [new(0, 1, slots[0].Slot.Reach)], new SolveOptions(), isAftermath: true));

        bool Touch(Slot a, Slot b) => !b.IsDeepInHeap && a.Reach.Grow(Spacing.Between(a, b)).Meets(b.Reach);
        int[] Round(List<int> some) =>
            [.. Enumerable.Range(0, slots.Length).Where(other => some.Exists(each => Touch(slots[each].Slot, slots[other].Slot)))];
        Assert.NotEmpty(band.Outer);
        Assert.Equal(Round(band.Members).Except(band.Members), band.Adjoining);
        Assert.Equal(Round(band.Adjoining).Except(band.Solvable), band.Outer);
    }
}
