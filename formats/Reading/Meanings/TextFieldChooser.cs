using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Meanings;

/// <summary>Finds each layer's text field: the one asked for, <c>name</c>, or an evident stand-in. It does not pick among equals.</summary>
internal static class TextFieldChooser
{
    private const int LeastDigitsOfCode = 4;
    private const int MostLettersOfCode = 3;

    private static readonly string[][] StandIns =
    [
        ["label", "text", "labeltext", "textstring", "title", "tagsname"],
        ["names", "nom", "nombre", "nome", "naam", "navn", "namn", "nimi", "nazwa", "nazev", "název", "naziv", "név",
            "название", "名称", "名前"],
        ["nameen", "namelong", "fullname", "placename", "displayname", "bezeichnung", "libelle", "toponym"],
    ];

    private static readonly string[] Heights = ["ele", "elev", "elevation", "height", "contour"];

    public static void Choose(List<SourceLayer> layers, ReadContext context)
    {
        var asked = context.Options.Text?.Trim();
        if (asked is not null && !layers.Exists(layer => layer.Schema.Find(asked) >= 0))
        {
            var fields = layers.SelectMany(layer => layer.Schema.Names).Distinct().DefaultIfEmpty("none");
            throw new InputException(
                $"{layers[0].File}: there is no field '{asked}' for --text. The fields are: {ReadContext.Some(fields, 40)}.");
        }

        string? doubt = null;
        foreach (var layer in layers)
        {
            var column = asked is null ? layer.Schema.FindAny("name", OvertureSorts.NameField) : layer.Schema.Find(asked);
            if (column >= 0 && (asked is not null || HasText(layer, column)))
                layer.TextField = layer.Schema.Names[column];
            else if (layer.Count > 0)
                doubt = ChooseStandIn(layer, asked, context) ?? doubt;
        }
        if (doubt is not null && !context.Options.TextIsOptional && layers.TrueForAll(layer => layer.TextField is null))
            throw new InputException(doubt);
    }

    /// <summary>Whether a field's name alone says that it holds texts for labels.</summary>
    public static bool IsForLabels(string field, LoadOptions options) =>
        field.Equals(options.Text?.Trim(), StringComparison.OrdinalIgnoreCase)
        || Bare(field) == "name"
        || StandIns.Any(words => words.Contains(Bare(field)));

    /// <summary>Returns the doubt, if several fields could be meant.</summary>
    private static string? ChooseStandIn(SourceLayer layer, string? asked, ReadContext context)
    {
        // OpenStreetMap and Overture have a name field or none at all: any other field is no name.
        var isNameless = layer.IsTagged ? layer.Schema.Find("name") < 0 : OvertureSorts.IsOverture(layer.Schema);
        var candidates = isNameless ? [] : Candidates(layer);
        layer.TextField = candidates.Count == 1 ? candidates[0] : null;
        var note = candidates.Count switch
        {
            0 => $"{layer.File}: no field holds names, so it is only drawn. To label another field, give --text.",
            1 => $"{layer.File}: there is no '{asked ?? "name"}' to label, " +
                $"so the labels come from '{ReadContext.Shorten(candidates[0])}'. To change that, give --text.",
            _ => $"{layer.File}: several fields could be the text: {ReadContext.Some(candidates, 20)}. Choose one with --text.",
        };
        if (context.Options.Style?.SetsTextOf(layer.Name) != true)
            context.Notes.Add(note);
        return candidates.Count > 1 ? note : null;
    }

    private static List<string> Candidates(SourceLayer layer)
    {
        // One pass over the values, since a layer may have thousands of sparse fields.
        var filled = new HashSet<string>();
        var worded = new HashSet<string>();
        var uncoded = new HashSet<string>();
        var firstValues = new Dictionary<string, (object Value, long Repeats)>();
        foreach (var feature in layer.Features())
        {
            foreach (var (name, value) in feature.Fields)
            {
                if (value is not string text || !Names.IsBlank(text))
                    filled.Add(name);
                if (value is string words && !worded.Contains(name) && words.Any(char.IsLetter) && !FieldValue.IsBlank(words))
                    worded.Add(name);
                if (value is string code && !uncoded.Contains(name) && !IsCode(code) && !FieldValue.IsBlank(code))
                    uncoded.Add(name);
                var first = firstValues.GetValueOrDefault(name, (value, 0));
                firstValues[name] = (first.Value, first.Repeats + (first.Value.Equals(value) ? 1 : 0));
            }
        }

        // A word that every one of many features has describes the layer, and names nothing.
        const int Many = 10;
        bool IsConstant(string name) => layer.Count >= Many && firstValues[name].Repeats == layer.Count;
        bool IsWords(string name) => worded.Contains(name) && !IsTechnical(Bare(name)) && !IsConstant(name);
        var names = layer.Schema.Names.Where(filled.Contains).Except(layer.CoordinateFields).ToList();
        IEnumerable<Predicate<string>> tests =
        [
            name => Bare(name) == "name",
            .. StandIns.Select(words => (Predicate<string>)(name => words.Contains(Bare(name)))),
            name => worded.Contains(name) && LooksLikeName(name.ToLowerInvariant()),
            name => layer.Name.Contains("contour", StringComparison.OrdinalIgnoreCase) && Heights.Contains(Bare(name)),
            name => IsWords(name) && !IsCapitalMark(name) && uncoded.Contains(name),
            name => IsWords(name) && !IsCapitalMark(name),
            IsWords,
        ];
        return tests.Select(names.FindAll).FirstOrDefault(found => found.Count > 0) ?? [];
    }

    private static bool IsCapitalMark(string name) => RankFields.Capital.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>Such as the postcodes D-01067 and 1012 AB.</summary>
    private static bool IsCode(string text) =>
        text.Count(char.IsAsciiDigit) >= LeastDigitsOfCode
        && text.Count(char.IsLetter) <= MostLettersOfCode;

    private static bool HasText(SourceLayer layer, int column) =>
        layer.Features().Any(feature => FieldValue.Text(feature.Fields.At(column)) is not null);

    private static string Bare(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static bool LooksLikeName(string name) =>
        name.Contains("name", StringComparison.Ordinal)
            || name.Split('_', ' ', '-', '.').Any(word => word is "nm" or "nam" || StandIns[1].Contains(word));

    private static bool IsTechnical(string name) =>
        name is "id" or "fid" or "uuid" or "guid" or "globalid" or "url" or "stroke" or "fill" or "color" or "colour" or "markercolor"
            or "markersize" or "markersymbol" or "class" or "type" or "fclass" or "featurecla" or "category" or "kind"
            or "sym" or Xml.KmlReader.FolderField;
}
