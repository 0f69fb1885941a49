using MapLabel.Training.Learning;
using MapLabel.Training.Llama;
using static TorchSharp.torch;

namespace MapLabel.Training.Sample;

/// <param name="Error">The mean distance in px, along one axis, between the likeliest number and the right one.</param>
internal sealed record LessonScore(double Loss, double Error);

/// <summary>Teaches the sample model from nothing. Every lesson is new, so the figures of a step are those of unseen examples.</summary>
internal sealed class SampleTrainer(SampleNetwork network, SampleTokens tokens, Vocabulary vocabulary, int steps, int seed) : IDisposable
{
    private const int LessonsInStep = 32, TokensAtOnce = 2048;
    private const double Rate = 0.012, WarmUpShare = 0.02, DecayShare = 0.6;

    /// <summary>In px. A number near the right one is taught as nearly right.</summary>
    private const double NumberSpread = 2.5;

    private readonly Optimiser optimiser = new(network.Weights, usesMuon: SampleNetwork.IsInLayer, adamShare: 0.5);

    public LessonScore Step(int step)
    {
        using var scope = NewDisposeScope();
        var source = new Lessons(Seeds.For(seed, step));
        var lessons = Enumerable.Range(0, LessonsInStep).Select(_ => source.Next())
            .Select(lesson => (lesson.Workings, Tokens: vocabulary.Tokenize(lesson.Pair)));

        var tables = network.Tables();
        List<Tensor> losses = [];
        List<double> errors = [];
        foreach (var group in TokenBatch.Group(lessons, lesson => lesson.Tokens.Length, TokensAtOnce))
        {
            var batch = new TokenBatch(group.ConvertAll(lesson => lesson.Tokens));
            var (logits, workings) = network.Apply(batch, tables);
            losses.Add(ReplyLoss(logits, batch.Answers) + WorkingsLoss(workings, batch.Answers, group));
            errors.AddRange(ErrorsOf(logits, batch.Answers));
        }

        var loss = stack(losses).sum() / LessonsInStep;
        loss.backward();
        var progress = (step + 0.5) / steps;
        optimiser.Clip(5);
        optimiser.Step(step + 1, Rate * Math.Min(1, Math.Min(progress / WarmUpShare, (1 - progress) / DecayShare)));
        return new LessonScore(loss.item<float>(), errors.Average());
    }

    public void Dispose() => optimiser.Dispose();

    private bool IsNumber(long token) => token >= tokens.FirstNumber && token < tokens.FirstNumber + SampleTokens.Numbers;

    private Tensor ReplyLoss(Tensor logits, long[] answers)
    {
        var reach = (int)(3 * NumberSpread);
        var offsets = Enumerable.Range(-reach, 2 * reach + 1).ToList();
        long[] near = [.. answers.SelectMany(
            answer => offsets.Select(offset => IsNumber(answer) && IsNumber(answer + offset) ? answer + offset : answer))];
        var shares = tensor(offsets.Select(offset => (float)(-0.5 * Math.Pow(offset / NumberSpread, 2))).ToArray()).softmax(0);
        return -(logits.log_softmax(1).gather(1, tensor(near).reshape(answers.Length, -1)) * shares).sum();
    }

    /// <summary>The workings are asked for wherever the model is about to write a number.</summary>
    private Tensor WorkingsLoss(Tensor predicted, long[] answers, List<(float[] Workings, TokenPair Tokens)> lessons)
    {
        var ofRow = lessons.SelectMany(lesson => lesson.Tokens.Reply.Select(_ => lesson.Workings)).ToList();
        long[] rows = [.. Enumerable.Range(0, answers.Length).Where(row => IsNumber(answers[row])).Select(row => (long)row)];
        var wanted = tensor(rows.SelectMany(row => ofRow[(int)row]).ToArray(), [rows.Length, Lesson.WorkingsCount]);
        return 0.5 * nn.functional.smooth_l1_loss(predicted.index_select(0, tensor(rows)), wanted, nn.Reduction.Sum, beta: 0.2);
    }

    private IEnumerable<double> ErrorsOf(Tensor logits, long[] answers) =>
        logits.narrow(1, tokens.FirstNumber, SampleTokens.Numbers).argmax(1).data<long>().ToArray()
            .Zip(answers)
            .Where(pair => IsNumber(pair.Second))
            .Select(pair => (double)Math.Abs(pair.First + tokens.FirstNumber - pair.Second));
}
