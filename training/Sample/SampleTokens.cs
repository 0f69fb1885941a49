using MapLabel.Advisors.Language;
using MapLabel.Engine.Maps;
using NetTopologySuite.Geometries;

namespace MapLabel.Training.Sample;

/// <summary>
/// The sample model's vocabulary, for llama.cpp's SentencePiece tokenizer. It is cut to fit our prompts, so that a small model has few
/// tokens to read: each fixed phrase is one token, and so is each number below 1,000. Any other text falls back on letters and bytes.
/// </summary>
internal sealed class SampleTokens
{
    public const int Numbers = 1000;

    private const int Normal = 1, Unknown = 2, Control = 3, Phrase = 4, Byte = 6;
    private const string TurnStart = "<|im_start|>", TurnEnd = "<|im_end|>";
    private const char Space = '▁';

    private readonly OrderedDictionary<string, int> kinds = [];

    public SampleTokens()
    {
        Add(Unknown, "<unk>");
        Add(Control, TurnStart, TurnEnd);
        FirstNumber = Count;
        Add(Normal, Enumerable.Range(0, Numbers).Select(number => $"{number}"));
        Add(Normal, Enumerable.Range(0, 10).Select(digit => $"0{digit}"));
        Add(Byte, Enumerable.Range(0, 256).Select(value => $"<0x{value:X2}>"));
        Add(Phrase, FixedPhrases());
        Add(Normal, Enumerable.Range('!', '~' - '!' + 1).Select(letter => $"{(char)letter}").Append($"{Space}"));
        Add(Normal, "äéõÄÉÕ".Select(letter => $"{letter}"));

        // The tokenizer joins two neighbours at a time, so a word needs each of its beginnings.
        static IEnumerable<string> Beginnings(string word) => Enumerable.Range(2, word.Length - 1).Select(length => word[..length]);
        var place = Wording.PlaceWords.SelectMany(word => new[] { word, Wording.Capitalised(word) }).ToList();
        Add(Normal, Wording.KnownWords.Concat(place).SelectMany(word => Beginnings(Space + word)));
        Add(Normal, Enumerable.Range('A', 26).Select(letter => $"{Space}{(char)letter}"));
        Add(Normal, place.SelectMany(Beginnings));
    }

    public int Count => kinds.Count;

    /// <summary>The token of 0, which the other numbers follow in order.</summary>
    public int FirstNumber { get; }

    /// <summary>How many letters, capitals and spaces a token stands for. They tell how wide a name is.</summary>
    public float[] CountsOf(int token)
    {
        var (text, kind) = kinds.GetAt(token);
        const int FirstLeadingByte = 0xC0;
        if (kind == Byte)
            return [Convert.ToInt32(text[3..5], 16) >= FirstLeadingByte ? 1 : 0, 0, 0];
        return kind == Normal ? [text.Count(letter => letter != Space), text.Count(char.IsUpper), text.Count(Space.Equals)] : [0, 0, 0];
    }

    public Dictionary<string, object> Settings() => new()
    {
        ["tokenizer.ggml.model"] = "llama",
        ["tokenizer.ggml.tokens"] = kinds.Keys.ToArray(),
        ["tokenizer.ggml.token_type"] = kinds.Values.ToArray(),

        // A word that follows a space is joined first, so that no piece of it is taken for another word.
        ["tokenizer.ggml.scores"] = kinds.Keys.Select(text => text[0] == Space ? 0f : -1f).ToArray(),
        ["tokenizer.ggml.unknown_token_id"] = 0,
        ["tokenizer.ggml.bos_token_id"] = kinds.IndexOf(TurnStart),
        ["tokenizer.ggml.eos_token_id"] = kinds.IndexOf(TurnEnd),
        ["tokenizer.ggml.add_bos_token"] = false,
        ["tokenizer.ggml.add_space_prefix"] = false,
        ["tokenizer.chat_template"] =
            "{% for message in messages %}<|im_start|>{{ message.role }}\n{{ message.content }}<|im_end|>\n{% endfor %}"
            + "{% if add_generation_prompt %}<|im_start|>assistant\n{% endif %}",
    };

    private static IEnumerable<string> FixedPhrases()
    {
        var placing = new PlacementPrompt(new Landmark("", "", new Point(0, 0)), [], CoordinateFormat.List).Question;
        var reading = StyleReading.Ask(new FeatureClass("", FeatureKind.Point, "", ""), []);
        var around = Lessons.ReadingOf(reading, "?").Split("[\"?\"]");
        string[] kinds = ["point", "line", "outline"];
        return
        [
            placing.System, reading.System, "system\n", "user\n", "assistant\n",
            "Guidelines: none", "Guidelines:\n- \"", "\": \"", "\"\n- \"", "\\n", "\nName: \"", "\"\nType: \"", "\", \"",
            "\nKeep the label clear of these neighbours and their labels:", "\n- \"", "\nClass: \"", "\"\nGeometry: ",
            .. kinds.SelectMany(kind => new[] { $"\"\nLocation ({kind}): ", $"\". Location ({kind}): " }),
            "[(", "), (", ")]", "{\"x\": ", ", \"y\": ", "}, {\"x\": ", "}]",
            ".point1 { left: ", "px; top: ", "px; }",
            .. Enumerable.Range(2, PlacementPrompt.MostVertices - 1).Select(index => $"px; }} .point{index} {{ left: "),
            "<points><point x=\"", "\" y=\"", "\"/><point x=\"", "\"/></points>",
            around[0], around[1], "null", .. Side.Straight.Concat(Side.Corners).Select(side => $"[\"{side.Name}\"]"),
        ];
    }

    private void Add(int kind, params IEnumerable<string> texts)
    {
        foreach (var text in texts)
            kinds.TryAdd(text, kind);
    }
}
