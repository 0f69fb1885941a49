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
    public Vocabulary(string path, bool guessesFrame = false)
    {
        ChatTokens.StartLibrary();
        try
        {
            model = LLamaWeights.LoadFromFile(new ModelParams(path) { VocabOnly = true, GpuLayerCount = 0 });
            tokens = new ChatTokens(model, guessesFrame);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            model?.Dispose();
            var cause = error is LocalModelException ? error.Message : "llama.cpp cannot use this model's tokenizer";
            throw new InputException($"{path}: {cause}.", error);
        }
    }

    public string? TemplateWarning => tokens.Warning;

    public TokenPair Tokenize(InstructionPair pair) => TokenPair.Of(pair, tokens);

    public void Dispose() => model.Dispose();
}
