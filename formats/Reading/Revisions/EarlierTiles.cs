using System.Globalization;
using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Work;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Tiles;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>Reads the labels of an earlier web map from its tiles, and follows each from level to level.</summary>
internal sealed class EarlierTiles(ZoomRange range, IReadOnlyList<string> languages)
{
    private const string SourceLayer = "labels";

    private readonly List<Followed> labels = [];
    private readonly Dictionary<Identity, List<Followed>> byIdentity = [];

    /// <summary>Those in today's languages. Places are in ground units, and corrections have old numbers.</summary>
    public List<(FeatureKey Key, EarlierLabel Label)> Read(InputFile input, ReadContext context)
    {
        using var file = FileContent.Open(input, context);
        using var archive = TileArchive.Open(file, context);
        var hasLabels = false;
        for (var level = range.First; level <= range.Last; level++)
        {
            List<Piece> pieces = [.. archive.Tiles(level - 1).SelectMany(PiecesIn)];
            hasLabels |= pieces.Count > 0;
            foreach (var piece in pieces.Where(piece => piece.Life.Edition >= 0).OrderBy(piece => piece.Stage.From))
                Follow(piece);
        }

        return hasLabels
            ? labels.ConvertAll(Finished)
            : throw new InputException(
                $"{file.Name}: it has no labels at zooms {range}. --previous needs the folder of an earlier result.");
    }

    private static FeatureKey KeyOf(IReadOnlyDictionary<string, object> label)
    {
        var id = label.GetValueOrDefault("feature_id") switch
        {
            double number => number.ToString("0.###############", CultureInfo.InvariantCulture),
            string text => text,
            _ => throw new FormatException("a label has no \"feature_id\"."),
        };
        var role = FeatureKey.RoleOf(TileStage.Text(label, "role"));
        return new FeatureKey(TileStage.Text(label, "layer"), id, TileStage.Text(label, "text"), role);
    }

    private IEnumerable<Piece> PiecesIn(ArchiveTile tile)
    {
        try
        {
            return
            [
                .. from layer in tile.Layers(name => name == SourceLayer)
                   from feature in layer.Features()
                   select PieceOf(feature.Properties, new TileStage(tile, layer.Extent, feature, range)),
            ];
        }
        catch (FormatException error)
        {
            throw tile.Fault(
                $"{error.Message} --previous needs a web map that was made without a MapLibre style.", error);
        }
    }

    private Piece PieceOf(IReadOnlyDictionary<string, object> label, TileStage stage)
    {
        var first = TileStage.Number(label, "first_zoom")
            ?? throw new FormatException("a label has no \"first_zoom\".");
        var language = TileStage.Text(label, "language") ?? Editions.Local;
        var life = new EarlierLife(ZoomRange.StepAt(first), Stages: [])
        {
            Edition = languages.ToList().IndexOf(language),
            Priority = TileStage.Number(label, "priority") ?? 0,
            IsRepeat = label.ContainsKey("repeat"),
            Waited = TileStage.Text(label, "waited"),
            WaitedFor = TileStage.Text(label, "waited_for"),
            Correction = label.GetValueOrDefault("correction") is double number ? (int)number : null,
        };
        return new Piece(KeyOf(label), life, TileStage.Text(label, "placed_by") == "pin", stage);
    }

    /// <summary>The repeats of a line that came in together differ only in their places.</summary>
    private void Follow(Piece piece)
    {
        var (key, life, _, stage) = piece;
        var identity = new Identity(key, life.Edition, life.First);
        if (!byIdentity.TryGetValue(identity, out var alike))
            byIdentity[identity] = alike = [];

        var open = alike.Select(label => label.Stages).Where(stages => stages[^1].Until == stage.From);
        if (open.MinBy(stages => stages[^1].DistanceTo(stage)) is not { } stages)
        {
            labels.Add(new Followed(piece with { Life = life with { First = stage.From } }, [stage]));
            alike.Add(labels[^1]);
        }
        else if (!stages[^1].GoesOnAs(stage))
        {
            stages.Add(stage);
        }
    }

    private (FeatureKey, EarlierLabel) Finished(Followed followed)
    {
        var ((key, life, isPinned, _), read) = followed;
        for (var i = read.Count - 2; i >= 0; i--)
            read[i].ShareAnchorOf(read[i + 1]);

        var stages = read.ConvertAll(stage => stage.Finished(range));
        var (_, anchor, angle, _, _, setting) = stages[^1];
        var label = new EarlierLabel(
            anchor.X, anchor.Y, double.RadiansToDegrees(angle), setting.FontSize, setting.Fitting, setting.Lines.Count)
        {
            Role = key.Role,
            WasPinned = isPinned,
            Life = life with { Stages = stages },
        };
        return (key, label);
    }

    private readonly record struct Identity(FeatureKey Key, int Edition, int First);

    /// <summary>One feature of one tile.</summary>
    private sealed record Piece(FeatureKey Key, EarlierLife Life, bool IsPinned, TileStage Stage);

    private sealed record Followed(Piece First, List<TileStage> Stages);
}
