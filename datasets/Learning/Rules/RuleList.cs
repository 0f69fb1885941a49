using MapLabel.Engine.Maps;

namespace MapLabel.Datasets.Learning.Rules;

/// <summary>
/// A list of rules for one key, which grows by the rule that saves most and drops those that no longer pay their cost.
/// Each sample takes the answer of the last rule that it meets.
/// </summary>
internal sealed class RuleList
{
    private const int MostRules = 60;

    /// <summary>A rule must save so many standard deviations of what it spoils, or chance could have made it.</summary>
    private const double Doubt = 1.5;

    /// <summary>Among rules that pay, cost only decides between near equals.</summary>
    private const double WeightOfCost = 0.1;

    private readonly Question question;
    private readonly Dictionary<Condition, (Candidate Candidate, int Answer)> rules = [];

    /// <summary>A general rule should suit most types, not most features, since the next map has other types.</summary>
    private readonly double[] weights;

    private readonly double[] floors;
    private readonly double[] losses;
    private readonly Condition?[] deciders;

    /// <summary>The rule that stays whatever it saves.</summary>
    private readonly Condition? kept;

    /// <summary>A list without rules.</summary>
    public RuleList(Question question)
    {
        this.question = question;
        var counts = question.Samples.CountBy(sample => FeatureClass.Of(sample.Feature)).ToDictionary();
        weights = [.. question.Samples.Select(sample => 1 / Math.Sqrt(counts[FeatureClass.Of(sample.Feature)]))];
        floors = [.. question.Samples.Select(sample => sample.Losses.Min())];
        losses = new double[weights.Length];
        deciders = new Condition?[weights.Length];
        Settle();
    }

    private RuleList(RuleList other, Condition? kept)
    {
        (question, weights, floors) = (other.question, other.weights, other.floors);
        this.kept = kept;
        rules = new(other.rules);
        losses = [.. other.losses];
        deciders = [.. other.deciders];
    }

    /// <summary>The loss that more rules could still save.</summary>
    public double Slack => losses.Select((loss, sample) => Math.Max(0, loss - floors[sample])).Sum();

    /// <summary>The answers that suit all samples best, best first.</summary>
    public IEnumerable<int> GeneralAnswers => Enumerable.Range(0, question.Answers.Count)
        .OrderBy(answer =>
            Math.Round(question.Samples.Select((sample, index) => weights[index] * sample.Losses[answer]).Sum(), 9));

    /// <summary>What it gets wrong, and what its rules cost.</summary>
    public double Length => losses.Sum() + rules.Values.Sum(rule => CostOf(rule.Candidate));

    public IEnumerable<Candidate> Candidates =>
        rules.Values.Select(rule => rule.Candidate).OrderBy(rule => rule.Condition);

    public List<LearntRule> Rules() => [.. Candidates.Select(rule =>
    {
        var decided = rule.Members.Where(sample => ReferenceEquals(deciders[sample], rule.Condition)).ToList();
        var agreeing = decided.Count(sample => losses[sample] < question.Tolerance);
        return new LearntRule(
            rule.Condition, question.Answers[rules[rule.Condition].Answer], agreeing, decided.Count, question.Noun);
    })];

    /// <summary>A copy with a rule that stays.</summary>
    public RuleList Keeping(Candidate rule, int answer)
    {
        var copy = new RuleList(this, rule.Condition);
        copy.rules[rule.Condition] = (rule, answer);
        copy.Settle();
        return copy;
    }

    /// <summary>A copy with all rules that pay.</summary>
    public RuleList Grown(Pool pool) => new RuleList(this, kept).Grow(pool, barred: null);

    /// <summary>
    /// An early rule can stand in the way of better ones. So each is taken out in turn, to see what grows in its place.
    /// </summary>
    public RuleList Revised(Pool pool)
    {
        var best = this;
        foreach (var condition in Candidates.Select(rule => rule.Condition).Where(condition => condition != kept))
        {
            var trial = new RuleList(best, kept);
            if (!trial.rules.Remove(condition))
                continue;
            trial.Settle();
            best = trial.Grow(pool, condition).Length < best.Length - 1e-6 ? trial : best;
        }

        // Several narrow rules may each pay, and one wider rule do the work of them all.
        foreach (var alike in Candidates.Where(rule => rule.Condition != kept)
            .GroupBy(rule => rules[rule.Condition].Answer).Where(alike => alike.Count() > 1))
        {
            var trial = new RuleList(best, kept);
            foreach (var rule in alike)
                trial.rules.Remove(rule.Condition);
            trial.Settle();
            best = trial.Grow(pool, barred: null).Length < best.Length - 1e-6 ? trial : best;
        }
        return best;
    }

    private RuleList Grow(Pool pool, Condition? barred)
    {
        for (var round = 0; round < 4 * MostRules && rules.Count < MostRules && Best(pool, barred) is { } best; round++)
        {
            rules[best.Candidate.Condition] = best;
            Settle();
            Prune();
        }
        return this;
    }

    private double CostOf(Candidate candidate) => question.Caution * candidate.Cost;

    private (Candidate Candidate, int Answer)? Best(Pool pool, Condition? barred)
    {
        // A rule only reaches the samples that no later one decides, and can save no more than they still lose.
        var places = new int[losses.Length];
        foreach (var (condition, rule) in rules)
        {
            var place = pool.PlaceOf(condition) + 1;
            foreach (var sample in rule.Candidate.Members.AsSpan())
                places[sample] = Math.Max(places[sample], place);
        }

        var most = new double[pool.Candidates.Count];
        var mostWeighted = new double[most.Length];
        for (var sample = 0; sample < losses.Length; sample++)
        {
            places[sample]--;
            var room = losses[sample] - floors[sample];
            foreach (var place in room > 0 ? pool.MetBy(sample, from: places[sample]) : [])
            {
                most[place] += room;
                mostWeighted[place] += weights[sample] * room;
            }
        }

        (Candidate, int)? best = null;
        var highest = double.MinValue;
        for (var place = 0; place < most.Length; place++)
        {
            var candidate = pool.Candidates[place];
            var cost = CostOf(candidate);
            if (most[place] == 0 || mostWeighted[place] - WeightOfCost * cost <= highest
                || candidate.Condition == barred)
                continue;
            var needed = rules.ContainsKey(candidate.Condition) ? 1e-6 : cost;
            if (most[place] <= needed || BestAnswer(candidate, place, places, needed) is not var (answer, saving))
                continue;
            if (saving - WeightOfCost * cost > highest + 1e-9)
                (best, highest) = ((candidate, answer), saving - WeightOfCost * cost);
        }
        return best;
    }

    /// <summary>With its weighted saving. Null if no answer saves what is needed.</summary>
    private (int Answer, double Saving)? BestAnswer(Candidate candidate, int place, int[] places, double needed)
    {
        var count = question.Answers.Count;
        Span<double> savings = stackalloc double[count];
        Span<double> weighted = stackalloc double[count];
        Span<double> spoilt = stackalloc double[count];
        foreach (var sample in candidate.Members.AsSpan())
        {
            if (places[sample] > place)
                continue;
            var after = question.Samples[sample].Losses;
            for (var answer = 0; answer < count; answer++)
            {
                var saving = losses[sample] - after[answer];
                savings[answer] += saving;
                weighted[answer] += weights[sample] * saving;
                spoilt[answer] += saving < 0 ? saving * saving : 0;
            }
        }

        // A general rule for type spoils the classes that later rules will mend.
        var doubt = candidate.Condition.Test is null && question.Caution == 1 ? 0 : Doubt;
        (int Answer, double Saving)? best = null;
        for (var answer = 0; answer < count; answer++)
        {
            if (savings[answer] > needed + doubt * Math.Sqrt(spoilt[answer])
                && !(weighted[answer] <= best?.Saving + 1e-9))
                best = (answer, weighted[answer]);
        }
        return best;
    }

    /// <summary>The dearest rules are tried first, so that of two that do the same the simpler stays.</summary>
    private void Prune()
    {
        var inOrder = Candidates.ToList();
        foreach (var rule in Enumerable.Reverse(inOrder).OrderByDescending(rule => rule.Cost)
            .Where(rule => rule.Condition != kept).ToList())
        {
            // What its samples would lose under the rules before it.
            var others = new double[losses.Length];
            foreach (var sample in rule.Members.AsSpan())
                others[sample] = question.Samples[sample].Inherited;
            foreach (var earlier in inOrder.TakeWhile(earlier => !ReferenceEquals(earlier, rule)))
            {
                var answer = rules[earlier.Condition].Answer;
                foreach (var sample in earlier.Members.AsSpan())
                {
                    if (ReferenceEquals(deciders[sample], rule.Condition))
                        others[sample] = question.Samples[sample].Losses[answer];
                }
            }

            var saving = rule.Members.Sum(
                sample => ReferenceEquals(deciders[sample], rule.Condition) ? others[sample] - losses[sample] : 0);
            if (saving > CostOf(rule))
                continue;
            rules.Remove(rule.Condition);
            inOrder.Remove(rule);
            Settle();
        }
    }

    private void Settle()
    {
        for (var sample = 0; sample < losses.Length; sample++)
            (losses[sample], deciders[sample]) = (question.Samples[sample].Inherited, null);
        foreach (var rule in Candidates)
        {
            var answer = rules[rule.Condition].Answer;
            foreach (var sample in rule.Members.AsSpan())
                (losses[sample], deciders[sample]) = (question.Samples[sample].Losses[answer], rule.Condition);
        }
    }
}
