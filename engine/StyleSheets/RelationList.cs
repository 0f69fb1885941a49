using System.Text.Json;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.StyleSheets;

/// <summary>The value of <c>prefer</c> or <c>require</c>.</summary>
internal sealed record RelationList(JsonElement Json, IReadOnlyList<Relation> Items)
{
    private const string Land = "\"land\"";
    private const int MostRelations = 16;

    /// <summary>A junction is a spot, so without some clear space a name could touch it.</summary>
    private const double UsualJunctionGap = 4;

    private static readonly StyleValue Weight = StyleValue.Number(0, 10);
    private static readonly StyleValue Distance = StyleValue.Length(0, 1000);
    private static readonly StyleValue Gap = StyleValue.Length(0, 100);
    private static readonly string[] Options = ["weight", "within", "beyond", "by", "fallback"];

    /// <summary>In the order of <see cref="RelationKind"/>.</summary>
    public static string[] Kinds { get; } =
        ["over", "off", "awayFrom", "towards", "sameSide", "parallelTo", "offJunctions"];

    public static StyleValue Value { get; } = new(() => """{"$ref":"#/$defs/relations"}""", Read);

    public static string SchemaOfOne()
    {
        var kinds = Kinds.Select(kind => $$""" "{{kind}}": {"$ref": "#/$defs/selection"} """);
        var oneKind = Kinds.Select(kind => $$"""{"required": ["{{kind}}"]}""");
        return $$"""
            {"type": "object", "additionalProperties": false, "oneOf": [{{string.Join(',', oneKind)}}],
             "properties": { {{string.Join(',', kinds)}}, "weight": {{Weight.Schema()}},
               "within": {{Distance.Schema()}}, "beyond": {{Distance.Schema()}}, "by": {{Gap.Schema()}},
               "fallback": {"type": "boolean"} } }
            """;
    }

    /// <summary>They add to the style's own of their sort. An empty list removes those.</summary>
    public LabelStyle AddTo(LabelStyle style, bool areRequired)
    {
        var kept = style.Relations.Where(relation => Items.Count > 0 || relation.IsRequired != areRequired);
        var added = Items.Select(relation => relation with { IsRequired = areRequired });
        return style with { Relations = [.. kept, .. added] };
    }

    public RelationList Citing(IReadOnlyList<uint> sentences) =>
        this with { Items = [.. Items.Select(relation => relation with { Sentences = sentences })] };

    private static RelationList Read(JsonElement json, StyleOrigin at)
    {
        if (json.ValueKind == JsonValueKind.Object)
            return new RelationList(json, [ReadOne(json, at)]);
        if (json.ValueKind != JsonValueKind.Array)
            throw at.Expected("a list of relations, such as [{\"off\": {\"class\": \"building\"}}]", json);
        if (json.GetArrayLength() > MostRelations)
            throw at.Error($"a list may have at most {MostRelations} relations.");
        return new RelationList(json, [.. json.EnumerateArray().Select((item, index) => ReadOne(item, at.At(index)))]);
    }

    private static Relation ReadOne(JsonElement json, StyleOrigin at)
    {
        var name = KindNamedIn(json, at);
        var kind = (RelationKind)Array.IndexOf(Kinds, name);
        var others = json.GetProperty(name);
        var relation = (kind, others.GetRawText()) switch
        {
            (RelationKind.Over, Land) => new Relation(RelationKind.Off, Selection.Water),
            (RelationKind.Off, Land) => new Relation(RelationKind.Over, Selection.Water),
            (RelationKind.Towards, Land) => new Relation(RelationKind.AwayFrom, Selection.Water),
            (RelationKind.AwayFrom, Land) => new Relation(RelationKind.Towards, Selection.Water),
            _ => new Relation(kind, Selection.Checked(others, at.At(name))),
        };

        object? Option(string option, StyleValue sort) =>
            json.TryGetProperty(option, out var given) ? sort.Read(given, at.At(option)) : null;

        return relation with
        {
            Weight = (double?)Option("weight", Weight) ?? 1,
            Within = (double?)Option("within", Distance),
            Beyond = (double?)Option("beyond", Distance),
            By = (double?)Option("by", Gap) ?? (kind == RelationKind.OffJunctions ? UsualJunctionGap : 0),
            IsFallback = Option("fallback", StyleValue.Flag) is true,
        };
    }

    private static string KindNamedIn(JsonElement json, StyleOrigin at)
    {
        string[] names = json.ValueKind == JsonValueKind.Object
            ? [.. json.EnumerateObject().Select(member => member.Name)]
            : [];
        if (names.Except(Kinds).Except(Options).FirstOrDefault() is { } unknown)
            throw at.At(unknown).Error($"unknown key. {Spelling.Suggest(unknown, Kinds.Concat(Options))}");
        return names.Intersect(Kinds).ToArray() is [var only]
            ? only
            : throw at.Expected($"an object with exactly one of {string.Join(", ", Kinds)}", json);
    }
}
