namespace MapLabel.Advisors.Preferences;

/// <summary>
/// Orders the values of one attribute from contests between them, and gives each the utility n − rank. The order is by Colley's ratings,
/// which follow the count of wins when all pairs met equally often, and allow for the opponents' strength when they did not.
/// </summary>
internal static class RankUtilities
{
    private const int MostRounds = 100_000;
    private const double Tie = 1e-7;

    public static Dictionary<T, double> Of<T>(IEnumerable<(T Winner, T Loser)> contests)
        where T : struct
    {
        var wins = contests.CountBy(contest => contest).ToDictionary();
        T[] values = [.. wins.Keys.SelectMany(contest => new[] { contest.Winner, contest.Loser }).Distinct().Order()];
        var won = Array.ConvertAll(values, winner => Array.ConvertAll(values, loser => wins.GetValueOrDefault((winner, loser))));
        var ratings = new double[values.Length];

        // The system is diagonally dominant, so Gauss–Seidel converges.
        var change = 1.0;
        for (var round = 0; round < MostRounds && change > Tie * Tie; round++)
        {
            change = 0;
            for (var i = 0; i < values.Length; i++)
            {
                var (sum, games) = (0.0, 2);
                for (var j = 0; j < values.Length; j++)
                {
                    sum += (won[i][j] - won[j][i]) / 2.0 + (won[i][j] + won[j][i]) * ratings[j];
                    games += won[i][j] + won[j][i];
                }

                change = Math.Max(change, Math.Abs(sum / games - ratings[i]));
                ratings[i] = sum / games;
            }
        }

        return values.Index()
            .ToDictionary(value => value.Item, value => values.Length - 1.0 - ratings.Count(other => other > ratings[value.Index] + Tie));
    }
}
