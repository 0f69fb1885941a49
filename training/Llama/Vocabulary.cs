using LLama;
using LLama.Common;
using MapLabel.Advisors.Language;
using MapLabel.Advisors.Tuning;
using MapLabel.Engine;

namespace MapLabel.Training.Llama;

/// <summary>A GGUF model's tokenizer and chat template in llama.cpp, without its weights.</summary>
internal sealed class Vocabulary : IDisposable
{
    private readonly LLamaWeights model;
    private readonly ChatTokens tokens;

    /// <exception cref="InputException">llama.cpp does not know the tokenizer or the template.</exception>
    public Vocabulary(string path)
    {
        ChatTokens.StartLibrary();
        try
        {
            model = LLamaWeights.LoadFromFile(new ModelParams(path) { VocabOnly = true, GpuLayerCount = 0 });
            tokens = new ChatTokens(model);
            tokens.OfReply("");
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            model?.Dispose();
            throw new InputException($"{path}: llama.cpp cannot use this model's tokenizer or chat template. {error.Message}", error);
        }
    }

    public TokenPair Tokenize(InstructionPair pair) => TokenPair.Of(pair, tokens);

    public void Dispose() => model.Dispose();
}
