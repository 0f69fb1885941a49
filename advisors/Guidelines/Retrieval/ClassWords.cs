using MapLabel.Engine.Maps;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <summary>A class in the words by which sections name it.</summary>
/// <param name="Layer">
/// Null where the class or type says enough, so that the file "city.osm.pbf" does not make cities
/// of its roads.
/// </param>
/// <param name="Synonyms">Broader or other names for it.</param>
internal sealed record ClassWords(
    FeatureClass Features, string Class, string Type, string? Layer, IReadOnlyList<string> Synonyms)
{
    public static ClassWords Of(FeatureClass features) =>
        new(features, Phrase(features.Class), Phrase(features.Type), null, []);

    public static string Phrase(string text) => string.Join(' ', Words.In(text));

    public ClassWords WithLayer() => this with { Layer = $" {Phrase(Features.Layer)} " };
}
