using System.Text.Json;
using MapLabel.Advisors.Language;
using MapLabel.Engine;
using MapLabel.Training.Gguf;
using MapLabel.Training.Learning;
using MapLabel.Training.Llama;
using static TorchSharp.torch;

namespace MapLabel.Training.Adapters;

/// <summary>Each example in the ways in which it may be asked.</summary>
/// <param name="Fingerprint">A hash of all their tokens.</param>
/// <param name="FormatVersion">Tells in which frame the prompts stand. See <see cref="AdapterFormat"/>.</param>
internal sealed record TuningData(
    IReadOnlyList<TokenPair[]> Training, IReadOnlyList<TokenPair[]> Validation, string Fingerprint, int FormatVersion);

/// <summary>
/// One adapter as it learns. A step's examples follow from the seed and the step's number, so a resumed run ends as an unbroken one.
/// </summary>
internal sealed class AdapterTrainer : IDisposable
{
    /// <summary>A batch goes through the model in parts of at most this many tokens, or one example.</summary>
    public const int TokensAtOnce = 2048;

    private const string RunKey = "maplabel.training";
    private const string StepKey = "maplabel.checkpoint.step";
    private const double WarmUpShare = 0.05;

    private readonly AdapterPlan plan;
    private readonly TuningData data;
    private readonly double rate;
    private readonly string run;
    private readonly Lora adapter;
    private readonly FrozenModel model;
    private readonly Optimiser optimiser;

    public AdapterTrainer(GgufFile file, ModelShape shape, AdapterPlan plan, TuningData data, Device device)
    {
        (this.plan, this.data) = (plan, data);
        rate = plan.RateFor(shape.Width);
        run = JsonSerializer.Serialize(new { Plan = plan, Model = Path.GetFileName(file.Path), file.Bytes, Data = data.Fingerprint });
        adapter = new Lora(shape, plan.Rank, plan.Seed, device);
        model = new FrozenModel(file, shape, adapter, device);
        optimiser = new Optimiser(adapter.Weights, usesMuon: _ => false, adamShare: 1);
    }

    public int StepsDone { get; private set; }

    public int StepsInEpoch => (data.Training.Count + plan.Batch - 1) / plan.Batch;

    public int Steps => plan.Epochs * StepsInEpoch;

    private IEnumerable<KeyValuePair<string, Tensor>> State => adapter.Weights.Concat(optimiser.State);

    /// <summary>Learns from one batch, and returns its loss for a token of the replies.</summary>
    public double Step()
    {
        var (epoch, place) = Math.DivRem(StepsDone, StepsInEpoch);
        int[] order = [.. Enumerable.Range(0, data.Training.Count)];
        Seeds.For(plan.Seed, epoch).Shuffle(order);
        var pairs = order.Skip(place * plan.Batch).Take(plan.Batch).Select(index => WayOf(data.Training[index], index + epoch)).ToList();

        var tokens = pairs.Sum(pair => pair.Reply.Length);
        var loss = PartsOf(pairs).Sum(part => model.Learn(part, 1.0 / tokens)) / tokens;

        using var scope = NewDisposeScope();
        var progress = (StepsDone + 0.5) / Steps;
        optimiser.Clip(1);
        optimiser.Step(++StepsDone, rate * Math.Min(progress / WarmUpShare, 1 - progress));
        return loss;
    }

    /// <summary>Null without validation examples.</summary>
    public double? ValidationLoss()
    {
        var pairs = data.Validation.Select(WayOf).ToList();
        return pairs.Count == 0 ? null : PartsOf(pairs).Sum(model.Loss) / pairs.Sum(pair => pair.Reply.Length);
    }

    /// <summary>The weights as they are now. The validation loss of a few maps is too noisy to choose an earlier epoch by.</summary>
    public void WriteAdapter(string path) => GgufWriter.Write(path, Settings(), adapter.Weights);

    public void WriteCheckpoint(string path) =>
        GgufWriter.Write(path, new Dictionary<string, object>(Settings()) { [StepKey] = StepsDone }, State);

    public void Resume(string path)
    {
        using var checkpoint = new GgufFile(path);
        if (checkpoint.Number(AdapterFormat.VersionKey) > AdapterFormat.Version)
            throw new InputException($"{path}: a later release wrote this checkpoint. Update MapLabel.");
        if (checkpoint.Text(RunKey) != run || checkpoint.Number(StepKey) is not { } step)
            throw new InputException(
                $"{path}: not a checkpoint of a run with this model, data and options. It was made with {checkpoint.Text(RunKey)}.");

        using var scope = NewDisposeScope();
        using var gradients = no_grad();
        foreach (var (name, tensor) in State)
            tensor.copy_(checkpoint.Read(name).reshape(tensor.shape));
        StepsDone = (int)step;
    }

    public void Dispose()
    {
        optimiser.Dispose();
        model.Dispose();
        adapter.Dispose();
    }

    /// <summary>The ways take turns, so that asking in all of them costs no more than asking in one.</summary>
    private static TokenPair WayOf(TokenPair[] ways, int turn) => ways[turn % ways.Length];

    private static IEnumerable<TokenBatch> PartsOf(List<TokenPair> pairs) =>
        TokenBatch.Group(pairs, pair => pair.Length, TokensAtOnce).Select(part => new TokenBatch(part));

    private Dictionary<string, object> Settings() =>
        new(adapter.Settings()) { [AdapterFormat.VersionKey] = data.FormatVersion, [RunKey] = run };
}
