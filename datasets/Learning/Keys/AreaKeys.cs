using MapLabel.Advisors.Areas;
using MapLabel.Datasets.Learning.Labels;
using MapLabel.Datasets.Learning.Rules;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Slots;
using MapLabel.Engine.Styles;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace MapLabel.Datasets.Learning.Keys;

/// <summary>Asks where in its area a name belongs.</summary>
internal static class AreaKeys
{
    /// <summary>An area is searched for room in a grid of so many rows and columns.</summary>
    private const int Grid = 14;

    private const int MostOfClass = 200;
    private const double LeastOverhang = 0.04;

    public static bool Overhangs(Match area) => ShareBeyond(area) > LeastOverhang;

    public static IEnumerable<Question> Ask(List<Match> placed, Scene scene)
    {
        var areas = placed.FindAll(match => match.Kind == FeatureKind.Area);
        var frame = new Rect(0, 0, scene.Width, scene.Height);
        var overhang = Overhang(areas) with { Caution = Question.Noisy, TestsFields = false };
        return [Placement(Match.SomeOf(areas, MostOfClass), frame), overhang];
    }

    /// <summary>Only a name in the middle of its area is ever spread.</summary>
    public static Question Spread(List<Match> placed)
    {
        const double OfMissingSpread = 3;
        const double Roomy = 2.5;
        static bool IsSpread(Match match) => match.Label.LetterSpacing > match.Style.LetterSpacing + 0.1;
        static double Loss(Match match, bool spreads) => (IsSpread(match), spreads) switch
        {
            (true, false) => OfMissingSpread,
            (false, true) when match.Feature.Geometry.EnvelopeInternal.Width > Roomy * match.Box.Width => 0.5,
            _ => 0,
        };
        var areas = placed.Where(match => match is
        {
            Kind: FeatureKind.Area,
            Label.LetterSpacing: not null,
            Style.AreaPlacement: AreaPlacement.Center or AreaPlacement.Geometric,
        });
        var question = Question.Of(areas, "spread", [false, true], match => match.Style.Spread, Loss);
        return question with { Caution = Question.Noisy, TestsFields = false };
    }

    private static Question Placement(List<Match> areas, Rect frame)
    {
        static string Write(AreaPlacement placement) => Setting.Of("areaPlacement", placement switch
        {
            AreaPlacement.UpperLeft => "upper-left",
            AreaPlacement.Outside => "outside",
            _ => "center",
        });
        static double Loss((Match Match, Losses Losses) each, AreaPlacement placement) => placement switch
        {
            AreaPlacement.UpperLeft => each.Losses.UpperLeft,
            AreaPlacement.Outside => each.Losses.Outside,
            _ => each.Losses.Center,
        };

        var question = Question.Of(
            areas.Select(match => (Match: match, Losses: LossesOf(match, frame))), each => each.Match.Feature,
            [AreaPlacement.Center, AreaPlacement.UpperLeft, AreaPlacement.Outside], Write,
            each => each.Match.Style.AreaPlacement, Loss);
        return question with { Caution = Question.Noisy };
    }

    /// <summary>
    /// By how much nearer to each ideal spot the name could have stood. One that fills its area tells little.
    /// </summary>
    private static Losses LossesOf(Match match, Rect frame)
    {
        const double OfBeingInside = 2;
        if (AreaSlots.MainPart(match.Feature.Geometry, frame) is not { } part)
            return default;

        var (box, shape) = (match.Label.Footprint.Hull, new AreaShape(part));
        var (outline, bounds) = (shape.Rough, shape.Rough.Bounds);
        var spots =
            from row in Enumerable.Range(0, Grid)
            from column in Enumerable.Range(0, Grid)
            let x = bounds.MinX + (column + 0.5) / Grid * bounds.Width()
            select box with { X = x, Y = bounds.MinY + (row + 0.5) / Grid * bounds.Height() };
        if (match.IsOutside())
        {
            // Any style may send out a name that does not fit. Our files say if that was the reason.
            if (match.Label.Used(Fitting.Outside | Fitting.Callout))
                return new Losses(0, 0, OfBeingInside);
            var hadRoom = match.Label.Fitting is not null || spots.Any(spot => outline.Contains(spot));
            return hadRoom ? new Losses(1, 1, 0) : default;
        }

        var fits = outline.Contains(box with { Width = box.Width - 1, Height = box.Height - 1 });
        var places = spots.Where(spot => fits ? outline.Contains(spot) : outline.Contains(spot.X, spot.Y))
            .Append(box).ToList();
        double RegretFor((double X, double Y) ideal)
        {
            double Apart(Box place) => Plane.Length(place.X - ideal.X, place.Y - ideal.Y);
            return Apart(box) - places.Min(Apart);
        }

        // The area network aims at other spots than geometry alone does.
        double LeastRegret((double X, double Y) byGeometry, AreaPlacement placement)
        {
            var regret = RegretFor(byGeometry);
            return regret > 1 && LabelRule.Place(part, placement) is var spot
                ? Math.Min(regret, RegretFor((spot.X, spot.Y)))
                : regret;
        }

        var ofCenter = LeastRegret(shape.Middle(), AreaPlacement.Center);
        var lead = (ofCenter - LeastRegret(shape.UpperLeft(box.Height), AreaPlacement.UpperLeft)) / box.Height;
        return new Losses(Math.Clamp(lead, 0, 1), Math.Clamp(-lead, 0, 1), OfBeingInside);
    }

    /// <summary>Many programs centre a name on its area, and let it run over the edge.</summary>
    private static Question Overhang(List<Match> areas)
    {
        const double OfIdleOverhang = 0.1;
        return Question.Of(
            areas.Select(match => (Match: match, Beyond: ShareBeyond(match))), each => each.Match.Feature,
            [0, 0.3, 0.5, 0.7, 0.9],
            share => Setting.Of("overhang", share), each => each.Match.Style.Overhang,
            (each, share) => each.Beyond > share + LeastOverhang ? 1 : OfIdleOverhang * share);
    }

    /// <summary>The share of a straight label that lies beyond its area, if its middle is inside.</summary>
    private static double ShareBeyond(Match match)
    {
        const int Columns = 10;
        const int Rows = 3;
        if (match.IsOutside() || match.Label.Letters is not null)
            return 0;

        var (box, area) = (match.Box, new IndexedPointInAreaLocator(match.Feature.Geometry));
        return Enumerable.Range(0, Rows * Columns).Average(spot =>
        {
            var along = ((spot % Columns + 0.5) / Columns - 0.5) * box.Width;
            var up = ((spot / Columns + 0.5) / Rows - 0.5) * box.Height;
            var place = new Coordinate(box.X + along * box.Cos - up * box.Sin, box.Y + along * box.Sin + up * box.Cos);
            return area.Locate(place) == Location.Exterior ? 1 : 0;
        });
    }

    private readonly record struct Losses(double Center, double UpperLeft, double Outside);
}
