using System.Globalization;
using System.Text.RegularExpressions;
using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Advisors.Language;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines.Compiling;

/// <summary>
/// Tells a model what a map has. It gives no counts and rounds its numbers, so that a small edit of the data mostly
/// leaves a question as it was, and its stored answer in use.
/// </summary>
/// <param name="builtIn">Gives features the look that the rules will lie over.</param>
internal sealed partial class MapDigest(MapFrame frame, List<ClassSurvey> surveys, StyleResolver builtIn)
{
    // In characters. Together they are about 4,000 tokens.
    private const int RoomForClasses = 7000;
    private const int RoomForFields = 8000;
    private const int LeastRoomOfGroup = 450;

    private const int RoomForValues = 220;
    private const int LongestValue = 40;
    private const int Examples = 3;

    public string Scale => frame switch
    {
        { Scale: { } scale, Zoom: { } zoom } =>
            FormattableString.Invariant($"The map's scale is about 1:{Rounded(scale)}, which is zoom {zoom:0.#}."),
        { Zoom: { } zoom } => FormattableString.Invariant($"The map is at zoom {zoom:0.#}."),
        _ => "The map has no scale and no zoom.",
    };

    /// <summary>Every class, as far as there is room. Those with the most names come first.</summary>
    public string Classes => field ??= Within(RoomForClasses, surveys
        .GroupBy(survey => (survey.Class.Layer, survey.Class.Class))
        .Select(same => $"- {Heading(same.Key.Layer, same.Key.Class)}: {TypesOf(same)}"));

    /// <summary>The fields of some classes. Those that a text mentions come first.</summary>
    public string FieldsOf(IReadOnlyList<FeatureClass> classes, string text)
    {
        var words = Words.In(text).ToHashSet();
        var byClass = surveys.ToDictionary(survey => survey.Class);

        // A type that the text names is described alone, and the others together with those of their class.
        string? Apart(FeatureClass each) => IsMentioned(each.Type, words) ? each.Type : null;
        var groups = classes.GroupBy(each => (each.Layer, each.Class, Apart(each)), each => byClass[each]).ToList();
        var room = Math.Max(LeastRoomOfGroup, RoomForFields / Math.Max(1, groups.Count));
        return Within(RoomForFields, groups.Select(group => Describe([.. group], words, room)));
    }

    public static bool IsMentioned(string name, HashSet<string> words) =>
        Words.In(name) is { Length: > 0 } own && own.All(words.Contains);

    private static string Within(int room, IEnumerable<string> lines, string separator = "\n")
    {
        List<string> kept = [];
        var isCut = false;
        foreach (var line in lines)
        {
            var fits = line.Length <= room || kept.Count == 0;
            isCut |= !fits;
            if (!fits)
                continue;
            kept.Add(line.Length <= room ? line : $"{line[..line.LastIndexOf(' ', room)]} …");
            room -= line.Length + separator.Length;
        }

        return string.Join(separator, isCut ? [.. kept, "…"] : kept);
    }

    private static bool IsTranslation(string field) => Translation().IsMatch(field);

    private static string Heading(string layer, string broad) => $"layer {Word(layer)}, class {Word(broad)}";

    /// <summary>Anything but a plain word is quoted, since it is the data's and not ours.</summary>
    private static string Word(string text) => PlainWord().IsMatch(text) ? text : PromptText.Quote(text, LongestValue);

    private static string Rounded(double number) =>
        double.Parse(number.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString("0.####", CultureInfo.InvariantCulture);

    private static string Shown(object value) =>
        value is string text ? PromptText.Quote(text, LongestValue) : TextTemplate.TextOf(value)!;

    private static string Describe(FieldSample sample, bool isName)
    {
        var examples = string.Join(", ", sample.Values.Take(Examples).Select(Shown));
        if (isName)
            return $"the name, such as {examples}";
        var range = $"{Rounded(sample.Least)} to {Rounded(sample.Most)}";
        var isShort = sample.Values.Sum(value => $"{value}".Length) < RoomForValues;
        if (sample.IsComplete && isShort && (sample.Numbers == 0 || sample.Values.Count <= 2 * Examples))
            return string.Join(" | ", sample.Values.Select(Shown).Order(StringComparer.Ordinal));
        if (sample.Numbers == sample.Count)
            return $"numbers, about {range}";
        return sample.Numerals * 2 > sample.Count
            ? $"numbers as text, about {range}, such as {examples}"
            : $"such as {examples}";
    }

    private string TypesOf(IEnumerable<ClassSurvey> same)
    {
        var kinds = same.GroupBy(survey => survey.Class.Kind).OrderBy(kind => kind.Key).Select(kind =>
            $"{kind.Key.ToString().ToLowerInvariant()}s "
            + string.Join(' ', kind.Select(Marked).Order(StringComparer.Ordinal)));
        return string.Join("; ", kinds);
    }

    private string Marked(ClassSurvey survey)
    {
        var type = survey.Class.Type.Length == 0 ? "null" : Word(survey.Class.Type);
        return survey.Named == 0 ? $"({type})" : StyleOf(survey).IsShownAt(frame.Zoom) ? type : $"{type}*";
    }

    private LabelStyle StyleOf(ClassSurvey survey) =>
        survey.Example is { } example ? builtIn.Apply(example).Style : LabelStyle.Default;

    private string Describe(List<ClassSurvey> group, HashSet<string> words, int room)
    {
        SortedDictionary<string, FieldSample> fields = new(StringComparer.Ordinal);
        foreach (var (key, sample) in group.SelectMany(survey => survey.Fields))
        {
            if (!fields.TryGetValue(key, out var sum))
                fields[key] = sum = new FieldSample();
            sum.Add(sample);
        }

        var all = group.Sum(survey => survey.Count);
        var name = fields.Where(each => each.Value.AsName * 2 > each.Value.Count)
            .OrderByDescending(each => each.Value.AsName)
            .ThenBy(each => each.Key.Length)
            .Select(each => each.Key)
            .FirstOrDefault();
        bool IsWanted(string field) => field == name || (IsMentioned(field, words) && !IsTranslation(field));
        var inOrder = fields
            .Where(each => IsWanted(each.Key) || !Bookkeeping().IsMatch(each.Key))
            .OrderByDescending(each => (each.Key == name, IsWanted(each.Key)))
            .ThenBy(each => IsTranslation(each.Key))
            .ThenByDescending(each => Math.ILogB((double)each.Value.Count / all))
            .ToList();
        bool IsSelfEvident(string field) => field != name && (IsTranslation(field) || Identifier().IsMatch(field));
        string Line(KeyValuePair<string, FieldSample> each) =>
            $"{Word(each.Key)}{(each.Value.Count < all ? " (some)" : "")}: {Describe(each.Value, each.Key == name)}";

        var (layer, _, broad, _) = group[0].Class;
        var described = Within(room * 3 / 4, inOrder.Where(each => !IsSelfEvident(each.Key)).Select(Line), "\n    ");
        var others = inOrder.Where(each => !described.Contains(Line(each), StringComparison.Ordinal));
        var names = Within(room / 4, others.Select(each => Word(each.Key)), " ");
        var look = UsualLook.Of(StyleOf(group[0]), group[0].Class.Kind);
        return $"- {Heading(layer, broad)}: {TypesOf(group)}\n    Now set as: {look}\n    {described}"
            + (names.Length > 0 ? $"\n    Other fields: {names}" : "");
    }

    [GeneratedRegex(@"\A[\p{L}\d_:.-]{1,40}\z")]
    private static partial Regex PlainWord();

    /// <summary>
    /// OpenStreetMap's commonest fields have no bearing on a label, and would crowd out those that have.
    /// </summary>
    [GeneratedRegex(
        @"\A(addr:(?!housenumber)|contact:|source|website|url|phone|fax|email|opening_hours|check_date|wikipedia|"
        + "wikimedia|image|note|fixme|description|payment:|created_by|ref:|brand:|operator:|tiger:|gnis:)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Bookkeeping();

    [GeneratedRegex(@"wikidata|(\A|_)f?id\z", RegexOptions.IgnoreCase)]
    private static partial Regex Identifier();

    [GeneratedRegex(@"name(:[\w-]+|_\w{2})\z", RegexOptions.IgnoreCase)]
    private static partial Regex Translation();
}
