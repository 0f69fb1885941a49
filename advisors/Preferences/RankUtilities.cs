namespace MapLabel.Advisors.Preferences;

/// <summary>
/// Orders the values of one attribute from contests between them, and gives each the utility n −
/// rank. The order is by Colley's ratings, which follow the count of wins when all pairs met
/// equally often, and allow for the opponents' strength when they did not.
/// </summary>
internal static class RankUtilities
{
    private const int MostRounds = 100_000;
    private const double Tie = 1e-7;

    // Colley's prior: every value starts as if it had won one game and lost one.
    private const int PriorGames = 2;

    public static Dictionary<T, double> Of<T>(IEnumerable<(T Winner, T Loser)> contests)
        where T : struct
    {
        var wins = contests.CountBy(contest => contest).ToDictionary();
        var players = wins.Keys.SelectMany(contest => new[] { contest.Winner, contest.Loser });
        T[] values = [.. players.Distinct().Order()];
        int[] WinsOf(T winner) =>
            Array.ConvertAll(values, loser => wins.GetValueOrDefault((winner, loser)));
        var ratings = Ratings(Array.ConvertAll(values, WinsOf));

        Dictionary<T, double> utilities = [];
        foreach (var (value, rating) in values.Zip(ratings))
        {
            var better = ratings.Count(other => other > rating + Tie);
            utilities[value] = values.Length - 1 - better;
        }
        return utilities;
    }

    /// <param name="won">How often each value beat each other one.</param>
    private static double[] Ratings(int[][] won)
    {
        var ratings = new double[won.Length];

        // The system is diagonally dominant, so Gauss–Seidel converges.
        var change = 1.0;
        for (var round = 0; round < MostRounds && change > Tie * Tie; round++)
        {
            change = 0;
            for (var i = 0; i < won.Length; i++)
            {
                var sum = 0.0;
                var games = PriorGames;
                for (var j = 0; j < won.Length; j++)
                {
                    sum += (won[i][j] - won[j][i]) / 2.0 + (won[i][j] + won[j][i]) * ratings[j];
                    games += won[i][j] + won[j][i];
                }

                change = Math.Max(change, Math.Abs(sum / games - ratings[i]));
                ratings[i] = sum / games;
            }
        }

        return ratings;
    }
}
