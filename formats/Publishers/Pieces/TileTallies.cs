using System.Text.Json;
using System.Text.Json.Serialization;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Publishers.Pieces;

/// <summary>By the numbers that one piece gave its classes and styles, those that they have in the whole map.</summary>
internal sealed record Renumbering(int[] Classes, int[] Styles);

/// <summary>Adds up the tallies of an archive's pieces.</summary>
internal sealed class TileTallies
{
    private static readonly JsonSerializerOptions AnyNumbers =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private readonly ClassTally classes = new([]);
    private readonly Numbering<string> styleTexts = new();
    private readonly List<LabelStyle> styles = [];

    public TileTally Whole => field ??= new() { Classes = classes.Census, Styles = styles };

    public Renumbering Add(TileTally piece)
    {
        Whole.Count += piece.Count;
        Whole.LineBytes += piece.LineBytes;
        Whole.Extent = Whole.Extent.Union(piece.Extent);
        Whole.Notes.AddRange(piece.Notes);
        foreach (var (layer, kinds) in piece.KindsByLayer)
            Whole.KindsByLayer[layer] = [.. Whole.KindsIn(layer).Zip(kinds, (some, more) => some + more)];

        return new Renumbering([.. piece.Classes.Select(classes.Add)], [.. piece.Styles.Select(NumberOf)]);
    }

    /// <summary>A style's lists are only equal to themselves, so it is known by its text.</summary>
    private int NumberOf(LabelStyle style)
    {
        var number = styleTexts.Of(JsonSerializer.Serialize(style, AnyNumbers));
        if (number == styles.Count)
            styles.Add(style);
        return number;
    }
}
