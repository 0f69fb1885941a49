using MapLabel.Advisors.Preferences;
using MapLabel.Engine.Styles;

namespace MapLabel.Advisors.Tests.Preferences;

/// <summary>Simulated readers, whose orders and weights are known.</summary>
public class FittingTests
{
    private static readonly Position[] Alignments = [Position.TL, Position.L, Position.BL];
    private static readonly LabelDistance[] Distances = Enum.GetValues<LabelDistance>();

    [Theory]
    [InlineData(1, 0.3), InlineData(0.3, 1), InlineData(1, 0.7), InlineData(0.7, 1), InlineData(1, -0.7), InlineData(-0.7, 1)]
    public void A_consistent_readers_orders_and_weights_are_recovered(
        double alignment, double distance)
    {
        var random = new Random(1);
        var reader = Reader(random, Alignments, alignment, distance);

        var fit = PreferenceFitter.Fit(Answers(reader, random, tradeOffs: 600, slips: 0));

        Assert.Equal(reader.Alignments, fit.Profile.Alignments);
        Assert.Equal(reader.Distances, fit.Profile.Distances);
        Assert.Equal(alignment, fit.Profile.AlignmentWeight, 0.11);
        Assert.Equal(distance, fit.Profile.DistanceWeight, 0.11);
        Assert.Equal(fit.TradeOffs, fit.TradeOffsExplained);
    }

    [Fact]
    public void Readers_of_all_eight_alignments_who_slip_one_time_in_ten_are_still_understood()
    {
        var random = new Random(2);
        foreach (var (alignment, distance) in new[] { (1.0, 0.3), (0.3, 1.0), (0.7, 1), (1, 0.7), (0.4, 1) })
        {
            var reader = Reader(random, [.. Presets.ClassicOrder], alignment, distance);

            var fit = PreferenceFitter.Fit(Answers(reader, random, tradeOffs: 400, slips: 0.1));

            Assert.Equal(
                Math.Atan2(distance, alignment),
                Math.Atan2(fit.Profile.DistanceWeight, fit.Profile.AlignmentWeight),
                0.15);
            Assert.Equal(reader.Positions()[0], fit.Profile.Positions()[0]);
            Assert.InRange(fit.TradeOffsExplained / fit.TradeOffs, 0.8, 0.98);
        }
    }

    [Fact]
    public void The_studys_twenty_questions_tell_which_attribute_a_reader_puts_first()
    {
        var random = new Random(3);
        string[][] sets = [["TL medium", "L far", "BL close"], ["TL far", "L close", "BL medium"]];
        foreach (var (alignment, distance) in new[] { (1.0, 0.3), (0.3, 1.0) })
        {
            var reader = Presets.Named("study") with { AlignmentWeight = alignment, DistanceWeight = distance };
            var rankings = Enumerable.Range(0, 8).Select(
                i => Ranked(reader, sets[i % 2].Select(text => LabelOption.Parse(text, ""))));

            var fit = PreferenceFitter.Fit(
                new([.. Answers(reader, random, 0, 0, repeats: 2).Rankings, .. rankings]));

            Assert.Equal((20, 20), (fit.Explained, fit.Questions));
            Assert.Equal(
                alignment > distance, fit.Profile.AlignmentWeight > fit.Profile.DistanceWeight);
        }
    }

    [Fact]
    public void A_chain_of_choices_gives_an_order_and_a_circle_gives_a_tie()
    {
        Assert.Equal([3, 2, 1, 0], RankUtilities.Of([(1, 2), (2, 3), (3, 4)]).Values);
        Assert.Equal([2, 2, 2], RankUtilities.Of([(1, 2), (2, 3), (3, 1)]).Values);
    }

    [Fact]
    public void A_reader_who_contradicts_every_choice_is_explained_by_chance_alone()
    {
        var fit =
            PreferenceFitter.Fit(ResponseFile.Read("""[["L", "T"], ["T", "L"]]"""u8, "answers"));

        Assert.StartsWith(
            "The profile explains 1 of 2 first choices (50%); no question traded", fit.Summary());
    }

    [Fact]
    public void Rankings_alone_give_a_profile_that_explains_them()
    {
        var fit = PreferenceFitter.Fit(
            ResponseFile.Read("""[["TL medium", "L far", "BL close"], ["TL far", "L close", "BL medium"]]"""u8, "answers"));

        Assert.Equal((2, Position.TL), (fit.Explained, fit.Profile.Positions()[0].Position));
    }

    private static PreferenceProfile Reader(
        Random random, Position[] alignments, double alignment, double distance)
    {
        Dictionary<T, double> Shuffled<T>(T[] values) =>
            values.OrderBy(_ => random.Next()).Index().ToDictionary(
                value => value.Item, value => (double)value.Index);
        return new(Shuffled(alignments), Shuffled(Distances), alignment, distance);
    }

    private static Ranking Ranked(PreferenceProfile reader, IEnumerable<LabelOption> options) =>
        new([.. options.OrderByDescending(reader.Utility)]);

    private static Responses Answers(
        PreferenceProfile reader, Random random, int tradeOffs, double slips, int repeats = 9)
    {
        static IEnumerable<T[]> Pairs<T>(IEnumerable<T> values) =>
            values.SelectMany((one, i) => values.Take(i).Select(other => new[] { one, other }));
        var alignments = reader.Alignments.Keys.ToArray();
        var simple = Pairs(
            alignments.Select(alignment => new LabelOption(alignment, LabelDistance.Medium)))
            .Concat(Pairs(Distances.Select(distance => new LabelOption(Position.TL, distance))))
            .SelectMany(pair => Enumerable.Repeat(Ranked(reader with { AlignmentWeight = 1, DistanceWeight = 1 }, pair), repeats));
        var traded = Enumerable.Range(0, tradeOffs).Select(i =>
            Ranked(reader, alignments.OrderBy(_ => random.Next())
                .Zip(Distances.OrderBy(_ => random.Next()), (a, d) => new LabelOption(a, d)).Take(2 + i % 2)));
        return new(
            [.. simple.Concat(traded).Select(ranking => random.NextDouble() < slips ? new([.. ranking.Options.Reverse()]) : ranking)]);
    }
}
