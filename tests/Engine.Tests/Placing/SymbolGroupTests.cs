using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tests.Placing;

public class SymbolGroupTests
{
    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void Four_at_once_give_the_answer_of_one_by_one(int seed)
    {
        var random = new Random(seed);
        double Within(double range) => random.NextDouble() * range;
        var group = new SymbolGroup();
        var covering = 0;

        for (var round = 0; round < 2000; round++)
        {
            var symbols = new Symbol[random.Next(10)];
            group.Clear();
            for (var i = 0; i < symbols.Length; i++)
            {
                var side = random.Next(8) == 0 ? 8 : 0;
                symbols[i] = new Symbol(Within(200), Within(100), Radius: 6, Named: random.Next(2) == 0) { Width = side, Height = side };
                group.Add(symbols[i]);
            }
            var (sin, cos) = Math.SinCos(round % 2 * Within(3));
            var label = new Footprint(new Box(Within(200), Within(100), Width: 60, Height: 14, cos, sin));

            var covers = group.AnyIsCoveredBy(label, out var nearest);

            var distances = symbols.Where(symbol => symbol.Named).Select(symbol => label.SquaredDistanceTo(symbol.X, symbol.Y));
            bool IsCovered(Symbol symbol) => label.SquaredDistanceTo(symbol.X, symbol.Y) < 36 && symbol.IsCoveredBy(label);
            Assert.Equal(symbols.Any(IsCovered), covers);
            Assert.True(covers || nearest == distances.Append(double.MaxValue).Min());
            covering += covers ? 1 : 0;
        }

        Assert.InRange(covering, 200, 1800);
    }
}
