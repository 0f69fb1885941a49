using MapLabel.Engine.Candidates;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Formats.Fonts;
using NetTopologySuite.Geometries;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>Works out the size and the lines of a text from its box, for files that give no size.</summary>
internal static class BoxedText
{
    /// <summary>The logarithm of the ratio by which a box's shape may differ from its text's.</summary>
    public const double MostMisfit = 0.3;

    /// <summary>A box that fits its level text this well is not the bounds of turned text.</summary>
    private const double GoodFit = 0.06;

    private const int MostLines = 4;

    /// <summary>
    /// A box's height gives the same size for every text. Its width tells how that height compares with the size.
    /// </summary>
    public static List<Match> WithSizes(List<Match> matches)
    {
        var fits = matches.ConvertAll(
            match => match.Label is { Size: null, HasBox: true, Letters: null } ? BestFit(match.Label) : null);
        var spacing = fits.OfType<Fit>().Select(fit => fit.LineHeight / fit.Size).Median()
            ?? LabelStyle.UsualLineSpacing;
        double MisfitOf(Fit fit) => Math.Abs(Math.Log(fit.LineHeight / fit.Size / spacing));
        var usualSizes = matches.Zip(fits).Where(pair => pair.Second is not null && MisfitOf(pair.Second) < GoodFit)
            .ToLookup(pair => pair.First.Feature.Class, pair => pair.Second!.LineHeight / spacing)
            .ToDictionary(sizes => sizes.Key, sizes => sizes.Median());

        return [.. matches.Zip(fits, (match, fit) =>
        {
            if (fit is null)
                return match;
            var mayBeTurned = MisfitOf(fit) > GoodFit && match.Kind != FeatureKind.Point && match.Label.IsLevel;
            var usualSize = usualSizes.GetValueOrDefault(match.Feature.Class) ?? match.Style.FontSize;
            if (mayBeTurned && Turned(match, usualSize) is { } turned)
                return match with { Label = turned };

            var sized = match.Label with { Text = fit.Text, Size = fit.LineHeight / spacing, IsSizeMeasured = true };
            return MisfitOf(fit) > MostMisfit ? match : match with { Label = sized };
        })];
    }

    /// <summary>Each way to break the text. If only the name is known, it may also be in capitals.</summary>
    private static IEnumerable<string[]> FormsOf(FinishedLabel label)
    {
        string[] texts = label.Name is null ? [label.Text] : [label.Text, Capitals.Of(label.Text, language: null)];
        var typesetter = SystemFonts.Library.For(LabelStyle.Default);
        return label.Lines.Length > 1
            ? [label.Lines]
            : texts.SelectMany(text => LineBalancer.Wrappings(text, MostLines, typesetter).Prepend([text]));
    }

    private static Fit? BestFit(FinishedLabel label)
    {
        var style = LabelStyle.Default;
        var fits =
            from lines in FormsOf(label)
            let text = string.Join('\n', lines)
            let measured = label.Measure(text, style)
            where measured is not null && label.Box.Height > 0
            select new Fit(
                text, style.FontSize * label.Box.Width / measured.Value.Width, label.Box.Height / lines.Length);

        // Bold or spaced letters are wider too, so capitals must fit clearly better.
        return fits.MinBy(fit => Math.Abs(Math.Log(fit.LineHeight / fit.Size / LabelStyle.UsualLineSpacing))
            + (fit.Text.Any(char.IsLower) ? 0 : GoodFit));
    }

    /// <summary>
    /// The label whose level bounds the box is, if there is one. It is turned the way that keeps it on its feature.
    /// </summary>
    private static FinishedLabel? Turned(Match match, double size)
    {
        const double Play = 0.08;
        var bounds = match.Box;
        foreach (var text in FormsOf(match.Label).Take(2).Select(lines => string.Join('\n', lines)))
        {
            if (match.Label.Measure(text, LabelStyle.Default.AtSize(size)) is not var (width, height))
                continue;
            var cos = (bounds.Width * width - bounds.Height * height) / (width * width - height * height);
            var sin = (bounds.Height * width - bounds.Width * height) / (width * width - height * height);
            var length = Plane.Length(cos, sin);
            if (!(Math.Abs(length - 1) < Play) || cos < -Play || sin < Play)
                continue;

            var rising = new Box(bounds.X, bounds.Y, width, height, Math.Abs(cos) / length, sin / length);
            double Astray(Box box) => Enumerable.Range(0, 4).Select(box.Corner)
                .Sum(corner => match.Feature.Geometry.Distance(new Point(corner.X, corner.Y)));
            Box[] ways = [rising, rising with { Sin = -rising.Sin }];
            return match.Label with { Text = text, Box = ways.MinBy(Astray) };
        }
        return null;
    }

    /// <param name="Size">At which the text is as wide as the box.</param>
    private sealed record Fit(string Text, double Size, double LineHeight);
}
