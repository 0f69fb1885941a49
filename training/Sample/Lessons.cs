using System.Text.Json.Nodes;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Language;
using MapLabel.Advisors.Tuning;
using MapLabel.Engine.Maps;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.LinearReferencing;

namespace MapLabel.Training.Sample;

/// <param name="Workings">
/// The steps toward the reply, each of about unit size. Predicting them too makes the model learn much sooner.
/// </param>
internal sealed record Lesson(InstructionPair Pair, float[] Workings)
{
    public const int WorkingsCount = 9;
}

/// <summary>
/// Made-up landmarks under made-up guidelines, in the very prompts that a run sends, with the replies that follow by rule.
/// </summary>
internal sealed class Lessons(Random random)
{
    /// <summary>In px at a font size of 10, as on the built-in city maps.</summary>
    private const double LetterWidth = 5.2, CapitalWidth = 6.4, SpaceWidth = 2.6, LineHeight = 12, WrapWidth = 80;

    private readonly Wording words = new(random);

    /// <summary>The answer to a question about style keys that settles nothing but the side.</summary>
    public static string ReadingOf(Question question, string? side)
    {
        var keys = JsonNode.Parse(question.Schema!)!["properties"]!.AsObject().Select(key => key.Key);
        var members = keys.Select(key => $"\"{key}\": {(key == "positions" && side is not null ? $"[\"{side}\"]" : "null")}");
        return $"{{{string.Join(", ", members)}}}";
    }

    public Lesson Next() => words.Chance(0.06) ? NextReading() : NextPlacement();

    private static Coordinate CentreOf(Geometry geometry) => geometry is LineString line
        ? new LengthIndexedLine(line).ExtractPoint(line.Length / 2)
        : geometry.Centroid.Coordinate;

    private static (double Width, double Height) SizeOf(string name, MadeUpStyle style)
    {
        var scale = style.FontSize / 10;
        double WidthOf(string text) =>
            scale * text.Sum(letter => letter == ' ' ? SpaceWidth : char.IsUpper(letter) ? CapitalWidth : LetterWidth);

        var parts = name.Split(' ');
        var lines = style.Wraps ? Math.Min(parts.Length, Math.Ceiling(WidthOf(name) / WrapWidth)) : 1;
        return (Math.Max(parts.Max(WidthOf), WidthOf(name) / lines), scale * LineHeight * lines);
    }

    private static Coordinate PlaceOf(Geometry geometry, MadeUpStyle style, double width, double height)
    {
        var side = style.Side ?? Side.Usual;
        var box = geometry.EnvelopeInternal;
        if (geometry is Point || style.Areas == AreaRule.Outside)
        {
            var gap = style.Gap / double.Hypot(side.X, side.Y);
            return new(box.Centre.X + side.X * (gap + (box.Width + width) / 2), box.Centre.Y + side.Y * (gap + (box.Height + height) / 2));
        }

        var centre = CentreOf(geometry);
        return style.Areas == AreaRule.Corner ? new(centre.X + side.X * box.Width / 4, centre.Y + side.Y * box.Height / 4) : centre;
    }

    private Lesson NextPlacement()
    {
        var geometry = AnyShape();
        var style = MadeUpStyle.Of(words, geometry is Polygon, isWordy: words.Chance(0.15));
        var landmark = new Landmark(words.Name(), words.Fill("type"), geometry);
        if (words.Chance(0.2))
            landmark = landmark.Among(Enumerable.Range(0, words.AnyOf([1, 1, 2, 2, 3, 5, 8])).Select(_ => NeighbourOf(geometry)).ToList());

        var (width, height) = SizeOf(landmark.Name, style);
        var place = PlaceOf(geometry, style, width, height);
        var box = geometry.EnvelopeInternal;
        place = new Coordinate(Math.Max(place.X, box.MinX - PlacementPrompt.Margin), Math.Min(place.Y, box.MaxY + PlacementPrompt.Margin));

        var prompt = new PlacementPrompt(landmark, style.Guidelines, words.AnyOf(Enum.GetValues<CoordinateFormat>()));
        var (side, centre) = (style.Side ?? Side.Usual, CentreOf(geometry));
        double[] workings =
        [
            side.X, side.Y, width / 40, height / 15, style.Gap / 15,
            (centre.X - box.MinX) / 40, (box.MaxY - centre.Y) / 40, (place.X - box.MinX) / 40, (box.MaxY - place.Y) / 40,
        ];
        return new Lesson(InstructionPair.Of(prompt, place), Array.ConvertAll(workings, value => (float)value));
    }

    private Lesson NextReading()
    {
        var style = MadeUpStyle.Of(words, isArea: false, isWordy: words.Chance(0.15));
        var sections = style.Guidelines.Reverse()
            .Select(each => new GuidelineSection(each.Title, Source: "", Parents: [], each.Text, AppliesTo: null, Keys: null));
        var sort = new FeatureClass("map", words.AnyOf(Enum.GetValues<FeatureKind>()), words.Fill("type"), "");
        var question = StyleReading.Ask(sort, sections);
        var reply = ReadingOf(question, sort.Kind == FeatureKind.Point ? style.Side?.Name : null);
        return new Lesson(new InstructionPair(question.System, question.User, reply), Workings: []);
    }

    private Geometry AnyShape() => random.NextDouble() switch
    {
        < 0.55 => new Point(0, 0),
        < 0.95 => MadeUpShapes.Area(random),
        _ => MadeUpShapes.Line(random),
    };

    private Landmark NeighbourOf(Geometry geometry)
    {
        var (shape, beside) = (words.Chance(0.5) ? new Point(0, 0) : MadeUpShapes.Area(random), words.AnyOf(geometry.Coordinates));
        double Shift() => Landmark.NeighbourRadius * (1.4 * random.NextDouble() - 0.7);
        var move = AffineTransformation.TranslationInstance(
            beside.X - shape.Coordinate.X + Shift(), beside.Y - shape.Coordinate.Y + Shift());
        return new Landmark(words.Name(), words.Fill("type"), move.Transform(shape));
    }
}
