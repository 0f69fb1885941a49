using System.CommandLine;
using System.Globalization;
using MapLabel.Advisors.Areas;
using MapLabel.Advisors.Areas.Models;
using MapLabel.Engine;

namespace MapLabel.Training;

/// <summary>The options that make up a <see cref="TrainingPlan"/>.</summary>
internal sealed class PlanOptions
{
    private readonly Command _command;
    private readonly List<Func<ParseResult, TrainingPlan, TrainingPlan>> _readers = [];

    public PlanOptions(Command command)
    {
        _command = command;
        var usual = new TrainingPlan();
        Add("--placement", "center or upper-left: the rule for rule-generated labels, and for areas without a peak.", AreaStyles.Center,
            name => AreaStyles.Parse(name) is not null, (plan, name) => plan with { Style = AreaStyles.Parse(name)!.Value });
        Add("--rule-share", "The share of examples with rule-generated labels, from 0 to 1. The rest have the input's.", usual.RuleShare,
            share => share is >= 0 and <= 1, (plan, share) => plan with { RuleShare = share });
        Add("--invented", "How many random shapes join the input's for rule-generated examples, up to 1,000,000.", usual.Invented,
            count => count is >= 0 and <= 1_000_000, (plan, count) => plan with { Invented = count });
        Add("--symmetric", "The input's labels favour no side, so its areas may be mirrored and turned any way.", false,
            _ => true, (plan, on) => plan with { Symmetric = on });
        Add("--stacks", "The number of hourglasses, from 1 to 8.", usual.Stacks,
            count => count is >= 1 and <= 8, (plan, count) => plan with { Stacks = count });
        Add("--width", "Channels at the heat map's size, from 4 to 256.", usual.Width,
            width => width is >= 4 and <= 256, (plan, width) => plan with { Width = width });
        Add("--sigma", "The width of the Gaussian in heat-map pixels, from 0.5 to 16.", usual.Sigma,
            sigma => sigma is >= 0.5 and <= 16, (plan, sigma) => plan with { Sigma = sigma });
        Add("--cell-size", "The side of one area's image: 32, 64, 128, 256 or 512 pixels.", usual.CellSize,
            ModelFacts.CellSizes.Contains, (plan, size) => plan with { CellSize = size });
        Add("--boundaries-only", "Show the network no interiors, as in the paper.", false,
            _ => true, (plan, on) => plan with { BoundariesOnly = on });
        Add("--square-error", "Learn by mean square error, as in the paper.", false,
            _ => true, (plan, on) => plan with { SquareError = on });
        Add("--steps", "How many batches to learn from, at least 1.", usual.Steps,
            steps => steps >= 1, (plan, steps) => plan with { Steps = steps });
        Add("--batch", "Areas in a batch, from 2 to 1,024.", usual.Batch,
            size => size is >= 2 and <= 1024, (plan, size) => plan with { Batch = size });
        Add("--rate", "The highest learning rate, above 0 and up to 1.", usual.Rate,
            rate => rate is > 0 and <= 1, (plan, rate) => plan with { Rate = rate });
        Add("--seed", "Decides the first weights and every example.", usual.Seed,
            _ => true, (plan, seed) => plan with { Seed = seed });
    }

    public TrainingPlan Read(ParseResult parsed) => _readers.Aggregate(new TrainingPlan(), (plan, read) => read(parsed, plan));

    private void Add<T>(string name, string description, T usual, Func<T, bool> isValid, Func<TrainingPlan, T, TrainingPlan> apply)
        where T : notnull
    {
        var option = new Option<T>(name) { Description = description, DefaultValueFactory = _ => usual };
        _command.Add(option);
        _readers.Add((parsed, plan) => parsed.GetRequiredValue(option) is var value && isValid(value)
            ? apply(plan, value)
            : throw new InputException(string.Create(CultureInfo.InvariantCulture, $"{name} cannot be {value}. {description}")));
    }
}
