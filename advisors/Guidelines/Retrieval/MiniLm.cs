using System.Diagnostics.CodeAnalysis;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Onnx;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.Tokenizers;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <summary>Sentence vectors from all-MiniLM-L6-v2: the mean of its last layer, of unit length. The weights load on first use.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The one instance lives as long as the process.")]
internal sealed class MiniLm
{
    public const string Name = "all-MiniLM-L6-v2";
    public const int Dimensions = 384;

    // The model takes 256 tokens, of which two mark the ends.
    private const int Window = 254;
    private const int MaxWindows = 8;

    // Tokens average well under eight characters, so text past this would fill no window.
    private const int MaxCharacters = Window * MaxWindows * 8;

    // The project in minilm/ writes these during the build. The graph names the file beside it that holds its weights.
    private const string GraphFile = "minilm.onnx";
    private const string VocabularyFile = "minilm.vocab.txt";

    private static readonly Lazy<MiniLm> Loaded = new(() => new MiniLm());

    private readonly InferenceSession session;
    private readonly BertTokenizer tokenizer;

    private MiniLm()
    {
        var tokenizerOptions = new BertOptions { SplitOnSpecialTokens = false };
        var reading = Task.Run(() => BertTokenizer.Create(PathOf(VocabularyFile), tokenizerOptions));

        using var options = OnnxRuntime.NewSessionOptions();
        // A run embeds a few short queries, for which optimising the graph costs more than it saves.
        options.GraphOptimizationLevel = GraphOptimizationLevel.ORT_DISABLE_ALL;
        session = new InferenceSession(PathOf(GraphFile), options);
        tokenizer = reading.GetAwaiter().GetResult();
    }

    public static float[] Embed(string text) => Loaded.Value.EmbedWhole(text);

    /// <summary>One vector for the whole section, in which the title counts beside the text.</summary>
    public static float[] Embed(GuidelineSection section)
    {
        var whole = Embed($"{section.Title}. {section.Text}");
        return Normalise([.. whole.Zip(Embed(section.Title), (text, title) => text + title / 2)]);
    }

    private static string PathOf(string file) => Path.Combine(AppContext.BaseDirectory, "models", file);

    // Text beyond the model's window is embedded piece by piece, and still gives one vector.
    private float[] EmbedWhole(string text)
    {
        var start = Words.Fold(text[..Math.Min(text.Length, MaxCharacters)]);
        var tokens = tokenizer.EncodeToIds(start, addSpecialTokens: false);
        var sum = new float[Dimensions];
        foreach (var window in tokens.Chunk(Window).Take(MaxWindows).DefaultIfEmpty([]))
        {
            var ids = window.Select(token => (long)token);
            AddStates([tokenizer.ClassificationTokenId, .. ids, tokenizer.SeparatorTokenId], sum);
        }
        return Normalise(sum);
    }

    private void AddStates(long[] tokens, float[] sum)
    {
        long[] shape = [1, tokens.Length];
        using var ids = OrtValue.CreateTensorValueFromMemory(tokens, shape);
        using var mask = OrtValue.CreateTensorValueFromMemory(Array.ConvertAll(tokens, _ => 1L), shape);
        using var types = OrtValue.CreateTensorValueFromMemory(new long[tokens.Length], shape);
        using var options = new RunOptions();
        using var outputs =
            session.Run(options, ["input_ids", "attention_mask", "token_type_ids"], [ids, mask, types], ["last_hidden_state"]);
        var states = outputs[0].GetTensorDataAsSpan<float>();
        for (var i = 0; i < states.Length; i++)
            sum[i % Dimensions] += states[i];
    }

    private static float[] Normalise(float[] vector)
    {
        var length = MathF.Sqrt(vector.Sum(component => component * component));
        return Array.ConvertAll(vector, component => component / length);
    }
}
