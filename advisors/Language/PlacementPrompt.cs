using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace MapLabel.Advisors.Language;

/// <summary>
/// The question of Shomer and Xu: where does this landmark's label go? Coordinates are whole pixels
/// with y down, as in a picture, in a window round the landmark. They so stay small on a map of any
/// size, and are the same in tuning as in use.
/// </summary>
internal sealed partial class PlacementPrompt
{
    // In px: the window round the landmark, and how far from it a reply is still about it.
    public const double Margin = 100;
    private const double FarthestProposal = 1000;

    /// <summary>A larger area is shown scaled down to this side, since a tuned model has seen few large numbers.</summary>
    public const double LargestSide = 640;

    // Outlines are simplified to this many vertices, which keeps the prompt short.
    public const int MostVertices = 24;
    private const int MostNeighbourVertices = 6;

    // Coordinates are whole px, so the first tolerance loses nothing.
    private const double FirstTolerance = 0.5;
    private const double ToleranceGrowth = 1.5;

    /// <summary>A longer reply is an essay, whose numbers are no answer.</summary>
    private const int LongestPlainReply = 4000;

    private const string Task =
        "You are a cartographer who places labels on a map. "
        + "Coordinates are pixels, with x to the right and y down. "
        + "Choose the centre of the feature's label, following the guidelines. "
        + "Reply with only {\"x\": X, \"y\": Y}. "
        + PromptText.DataWarning;

    private const string Schema = """
        {"type": "object", "properties": {"x": {"type": "integer"}, "y": {"type": "integer"}},
         "required": ["x", "y"], "additionalProperties": false}
        """;

    private readonly Envelope extent;
    private readonly double scale;
    private readonly CoordinateFormat format;

    public PlacementPrompt(
        Landmark landmark, IReadOnlyList<Instruction> instructions, CoordinateFormat format)
    {
        extent = landmark.Geometry.EnvelopeInternal;
        var isArea = landmark.Geometry.Dimension == Dimension.Surface;
        scale = isArea ? Math.Min(1, LargestSide / extent.MaxExtent) : 1;
        this.format = format;
        List<string> lines =
        [
            PromptText.Quote(instructions),
            $"Name: {PromptText.Quote(landmark.Name)}",
            $"Type: {PromptText.Quote(landmark.Type)}",
            Location(landmark.Geometry, MostVertices),
        ];
        if (landmark.Neighbours.Count > 0)
            lines.Add("Keep the label clear of these neighbours and their labels:");
        foreach (var other in landmark.Neighbours)
        {
            var what = $"{PromptText.Quote(other.Name)}, {PromptText.Quote(other.Type)}";
            lines.Add($"- {what}. {Location(other.Geometry, MostNeighbourVertices)}");
        }
        Question = new Question(Task, string.Join('\n', lines), Schema);
    }

    public Question Question { get; }

    /// <summary>The reply that would give this centre, for tuning.</summary>
    public string ReplyFor(Coordinate centre) => Json(InWindow(centre));

    /// <summary>
    /// The proposed centre in map pixels. Null if the reply holds none, or one that is nowhere near
    /// the landmark.
    /// </summary>
    public Coordinate? Parse(string reply)
    {
        if ((FromJson(reply) ?? FromText(reply)) is not var (x, y))
            return null;
        var centre = new Coordinate(extent.MinX + (x - Margin) / scale, extent.MaxY - (y - Margin) / scale);
        var isNear = centre.IsValid && extent.Distance(new Envelope(centre)) <= FarthestProposal;
        return isNear ? centre : null;
    }

    private static (double, double)? FromJson(string reply)
    {
        if (PromptText.ObjectIn(reply) is not { } json)
            return null;
        return Number(json, "x") is { } x && Number(json, "y") is { } y ? (x, y) : null;
    }

    // A model without a schema tends to answer in the format that it was shown. Several pairs are
    // an echo, not an answer.
    private static (double, double)? FromText(string reply)
    {
        var isCutOff = reply.AsSpan().Count('{') != reply.AsSpan().Count('}');
        if (isCutOff || reply.Length > LongestPlainReply)
            return null;
        var pairs = Pair().Matches(reply).Select(match => (Number(match, "x"), Number(match, "y")));
        return pairs.Distinct().ToList() is [var only] ? only : null;
    }

    private static double? Number(JsonElement json, string name)
    {
        foreach (var property in json.EnumerateObject())
        {
            if (!property.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                continue;
            var text = property.Value.ToString();
            return double.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value : null;
        }
        return null;
    }

    private static double Number(Match match, string name) =>
        double.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex("""
        # (1, 2) or [1, 2], or the pair alone
        (?: [(\[] | ^ ) \s* (?<x>-?[0-9]+(\.[0-9]+)?)
        \s*,\s* (?<y>-?[0-9]+(\.[0-9]+)?) \s* (?: [)\]] | $ )
        # named, as in JSON, CSS or XML
        | \b(?:x|left) ["\s:=>]+ (?<x>-?[0-9]+(\.[0-9]+)?) (?:px|</x>)?
        ["\s,;<]+ (?:y|top) ["\s:=>]+ (?<y>-?[0-9]+(\.[0-9]+)?)
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Pair();

    private string Location(Geometry geometry, int mostVertices)
    {
        var points = Outline(geometry, mostVertices).Select(InWindow).ToList();
        var kind = geometry.Dimension switch
        {
            Dimension.Point => "point",
            Dimension.Curve => "line",
            _ => "outline",
        };
        return $"Location ({kind}): " + format switch
        {
            CoordinateFormat.Json => $"[{string.Join(", ", points.Select(Json))}]",
            CoordinateFormat.Css => string.Join(' ', points.Select(Css)),
            CoordinateFormat.Xml => $"<points>{string.Concat(points.Select(Xml))}</points>",
            _ => $"[{string.Join(", ", points.Select(at => $"({at.X}, {at.Y})"))}]",
        };
    }

    private static Coordinate[] Outline(Geometry geometry, int mostVertices)
    {
        var main = new GeometryCollectionEnumerator(geometry)
            .Where(part => part is not GeometryCollection)
            .MaxBy(part => part.Length)!;
        var points = (main is Polygon polygon ? polygon.Shell : main).Coordinates;
        for (var tolerance = FirstTolerance; points.Length > 2; tolerance *= ToleranceGrowth)
        {
            points = DouglasPeuckerLineSimplifier.Simplify(points, tolerance);
            if (points.Length <= mostVertices)
                break;
        }

        // A ring's last vertex repeats its first.
        return main is Polygon && points.Length > 1 ? points[..^1] : points;
    }

    private (long X, long Y) InWindow(Coordinate at)
    {
        var x = Math.Round((at.X - extent.MinX) * scale + Margin);
        var y = Math.Round((extent.MaxY - at.Y) * scale + Margin);
        return ((long)x, (long)y);
    }

    private static string Json((long X, long Y) at) => $"{{\"x\": {at.X}, \"y\": {at.Y}}}";

    private static string Css((long X, long Y) at, int index) =>
        $".point{index + 1} {{ left: {at.X}px; top: {at.Y}px; }}";

    private static string Xml((long X, long Y) at) => $"<point x=\"{at.X}\" y=\"{at.Y}\"/>";
}
