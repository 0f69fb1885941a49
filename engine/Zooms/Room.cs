using System.Runtime.CompilerServices;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Text;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// Boxes, in px from a pose's anchor, that hold its text and symbol at every zoom. They also hold the shapes that
/// MapLibre collides, so that north up it finds nothing to hide.
/// </summary>
internal sealed class Room
{
    /// <summary>For the rounding of tiles and of a browser's text, on each side.</summary>
    private const double Slack = 0.15;

    /// <summary>Curved text gets a box for so many px of its length, and a little more slack.</summary>
    private const double PieceLength = 22;
    private const double CurveSlack = 0.5;
    private const int MostPiecesPerSide = 5;
    private const int MostLegsOnStack = 128;

    /// <summary>
    /// MapLibre collides turned text as a row of circles as high as the text. The last reaches this share of that
    /// height beyond the middle of the last letter.
    /// </summary>
    private const double CircleReach = 0.375;

    /// <summary>In em.</summary>
    private const double NarrowestLetter = 0.24;

    private readonly Box[] parts;
    private readonly Rect bounds = Rect.Empty;
    private readonly Rect text;
    private readonly Rect symbol;
    private readonly bool hasSymbol;

    private Room(Box[] letters, Pose pose)
    {
        symbol = pose.Symbol;
        hasSymbol = pose.HasSymbol;
        text = letters[0].Bounds();
        IsLevel = letters is [{ Sin: 0 }];
        parts = hasSymbol ? [.. letters, BoxOf(symbol)] : letters;
        foreach (ref readonly var part in parts.AsSpan())
            bounds = bounds.Union(part.Bounds());
    }

    public IReadOnlyList<Box> Parts => parts;

    /// <summary>The parts without the symbol.</summary>
    public IEnumerable<Box> Letters => hasSymbol ? parts.SkipLast(1) : parts;

    public ref readonly Rect Bounds => ref bounds;

    /// <summary>Whether <see cref="Text"/> and <see cref="Symbol"/> describe it exactly.</summary>
    public bool IsLevel { get; }

    public ref readonly Rect Text => ref text;

    public ref readonly Rect Symbol => ref symbol;

    public static Room Of(Pose pose) => new(LettersOf(pose), pose);

    /// <summary>
    /// Whether two poses come within a gap of each other at any scale between two. Along each axis, their boxes overlap over one
    /// interval of scale, so two boxes do where the intervals of all their axes meet.
    /// </summary>
    public static bool Meet(Pose a, Pose b, double gap, double low, double high)
    {
        var (first, second) = (a.Room, b.Room);
        if (first.IsLevel && second.IsLevel)
        {
            var approach = new Approach(a, b, gap, low, high);
            return first.MeetsLevel(approach, second.text)
                || (second.hasSymbol && first.MeetsLevel(approach, second.Symbol));
        }

        var (apartX, apartY) = (b.X - a.X, b.Y - a.Y);
        if (!BoundsMeet(first.bounds, second.bounds, apartX, apartY, gap, ref low, ref high))
            return false;

        foreach (ref readonly var one in first.parts.AsSpan())
        {
            foreach (ref readonly var other in second.parts.AsSpan())
            {
                if (BoxesMeet(one, other, apartX, apartY, gap, low, high))
                    return true;
            }
        }

        return false;
    }

    /// <summary>The ground that a pose covers at any scale from this one on.</summary>
    public static Rect GroundOf(Pose pose, double scale, double gap = 0)
    {
        ref readonly var pixels = ref pose.Room.bounds;
        var pixel = 1 / scale;
        return new Rect(
            pose.X + (double.MinNative(pixels.MinX, 0) - gap) * pixel,
            pose.Y + (double.MinNative(pixels.MinY, 0) - gap) * pixel,
            pose.X + (double.MaxNative(pixels.MaxX, 0) + gap) * pixel,
            pose.Y + (double.MaxNative(pixels.MaxY, 0) + gap) * pixel);
    }

    /// <summary>Whether a spot, in px from the anchor, lies in it or within a gap of it.</summary>
    public bool IsWithin(double gap, double x, double y)
    {
        if (!bounds.Grow(gap).Contains(x, y))
            return false;

        foreach (ref readonly var part in parts.AsSpan())
        {
            if (part.SquaredDistanceTo(x, y) <= gap * gap)
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MeetsLevel(in Approach approach, in Rect other) =>
        approach.Meet(text, other) || (hasSymbol && approach.Meet(Symbol, other));

    private static Box[] LettersOf(Pose pose)
    {
        var form = pose.Form;
        var rim = 2 * (Slack + pose.Margin);
        var width = (pose.IsTurned ? WithEndCircles(form) : form.Width) + rim;
        var height = form.Height + rim;
        if (pose.Path is { IsStraight: false } curve)
            return Sweep(curve, width / 2, height);
        if (pose.Path is { Spots: [_, var (cos, sin)], Lift: var lift })
            return [new Box(-lift * sin, lift * cos, width, height, cos, sin)];

        var turn = Math.SinCos(pose.Angle);
        return [new Box(pose.OffsetX, pose.OffsetY, width, height, turn.Cos, turn.Sin)];
    }

    private static double WithEndCircles(TextForm form)
    {
        // In mixed type the last letter may be of any size.
        var narrowest = PartMarks.AreIn(form.Lines[0]) ? 0 : NarrowestLetter * form.FontSize;
        var beyond = Math.Max(0, 2 * CircleReach * form.Height - narrowest);
        return Math.Max(form.Width + beyond, form.Height);
    }

    private static Box BoxOf(in Rect rect) =>
        new((rect.MinX + rect.MaxX) / 2, (rect.MinY + rect.MaxY) / 2, rect.Width(), rect.Height());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool BoundsMeet(in Rect a, in Rect b, double apartX, double apartY, double gap, ref double low, ref double high) =>
        Narrow(apartX, a.MinX - b.MaxX - gap, a.MaxX - b.MinX + gap, ref low, ref high)
        && Narrow(apartY, a.MinY - b.MaxY - gap, a.MaxY - b.MinY + gap, ref low, ref high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool BoxesMeet(in Box a, in Box b, double apartX, double apartY, double gap, double low, double high) =>
        NoAxisParts(a, b, apartX, apartY, gap, ref low, ref high)
        && ((a.Sin == 0 && b.Sin == 0) || NoAxisParts(b, a, -apartX, -apartY, gap, ref low, ref high));

    /// <summary>Narrows the scales to those at which neither axis of the first box parts the two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool NoAxisParts(in Box a, in Box b, double apartX, double apartY, double gap, ref double low, ref double high)
    {
        var cos = Math.Abs(a.Cos * b.Cos + a.Sin * b.Sin);
        var sin = Math.Abs(a.Cos * b.Sin - a.Sin * b.Cos);
        var reachAlong = (a.Width + b.Width * cos + b.Height * sin) / 2 + gap;
        var reachUp = (a.Height + b.Width * sin + b.Height * cos) / 2 + gap;
        var (along, up) = a.ToLocal(b.X, b.Y);
        return Narrow(apartY * a.Cos - apartX * a.Sin, -reachUp - up, reachUp - up, ref low, ref high)
            && Narrow(apartX * a.Cos + apartY * a.Sin, -reachAlong - along, reachAlong - along, ref low, ref high);
    }

    /// <summary>Narrows the scales to those at which a distance on the ground is between two numbers of px.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Narrow(double apart, double least, double most, ref double low, ref double high)
    {
        if (apart < 0)
            (apart, least, most) = (-apart, -most, -least);
        if (apart * low >= most)
            return false;
        if (apart == 0)
            return least < 0;

        low = double.MaxNative(low, least / apart);
        high = double.MinNative(high, most / apart);
        return low < high;
    }

    /// <summary>
    /// Boxes for curved text. Magnified, a letter at distance d lies at d times the path's mean direction over some
    /// shorter distance. Those directions are extreme at the path's vertices, so the vertices bound all that it sweeps.
    /// </summary>
    private static Box[] Sweep(AnchoredPath path, double length, double height)
    {
        var perSide = Math.Clamp((int)Math.Ceiling(length / PieceLength), 1, MostPiecesPerSide);
        var boxes = new Box[2 * perSide];
        SweepHalf(path.Spots, way: -1, length, -path.Lift, height, boxes.AsSpan(..perSide));
        SweepHalf(path.Spots, way: 1, length, path.Lift, height, boxes.AsSpan(perSide..));
        return boxes;
    }

    private static void SweepHalf((double X, double Y)[] spots, int way, double length, double lift, double height, Span<Box> boxes)
    {
        var count = spots.Length / 2;
        var legs = count <= MostLegsOnStack ? stackalloc Leg[count] : new Leg[count];
        legs = legs[..FillLegs(spots, way, legs)];

        var passed = 0;
        for (var i = 0; i < boxes.Length; i++)
        {
            var (from, to) = (length * i / boxes.Length, length * (i + 1) / boxes.Length);
            while (passed + 1 < legs.Length && legs[passed].End <= to)
                passed++;
            boxes[i] = SweepOf(legs[..passed], legs[passed].EndingAt(to), from, to, lift, height);
        }
    }

    /// <summary>From the anchor to one end of a path. Returns how many there are, since a doubled spot makes none.</summary>
    private static int FillLegs((double X, double Y)[] spots, int way, Span<Leg> legs)
    {
        const double SameSpot = 1e-6;
        var (start, travelled, mostTurn, count) = ((X: 0.0, Y: 0.0), 0.0, 0.0, 0);
        for (var i = way > 0 ? legs.Length : legs.Length - 1; i >= 0 && i < spots.Length; i += way)
        {
            var segment = BoxGeometry.OfSegment(start.X, start.Y, spots[i].X, spots[i].Y);
            if (segment.Width < SameSpot)
                continue;

            start = spots[i];
            travelled += segment.Width;
            if (count > 0)
                mostTurn = double.MaxNative(mostTurn, Plane.Length(segment.Cos - legs[0].Cos, segment.Sin - legs[0].Sin));
            legs[count++] = new Leg(segment.Cos, segment.Sin, start.X / travelled, start.Y / travelled, mostTurn, travelled);
        }

        return count;
    }

    private static Box SweepOf(ReadOnlySpan<Leg> whole, in Leg last, double from, double to, double lift, double height)
    {
        var tangent = whole.IsEmpty ? last : whole[0];
        var chord = BoxGeometry.OfSegment(0, 0, last.MeanX, last.MeanY);
        var axes = BoxGeometry.OfSegment(0, 0, tangent.Cos + chord.Cos, tangent.Sin + chord.Sin) with { X = 0, Y = 0 };
        var (means, normals) = (Rect.Empty, Rect.Empty);
        for (var i = 0; i <= whole.Length; i++)
        {
            ref readonly var leg = ref i < whole.Length ? ref whole[i] : ref last;
            var (mean, normal) = (axes.ToLocal(leg.MeanX, leg.MeanY), axes.ToLocal(-leg.Sin, leg.Cos));
            means = means.Union(Rect.At(mean.Along, mean.Up));
            normals = normals.Union(Rect.At(normal.Along, normal.Up));
        }

        var middles = Rays(means, from, to);
        var uprights = Rays(normals, lift - height / 2, lift + height / 2);
        var mostTurn = last.MostTurn;

        // Lifted text is measured along the lifted path, which is longer or shorter in a bend.
        var swept = new Rect(
            middles.MinX + uprights.MinX, middles.MinY + uprights.MinY, middles.MaxX + uprights.MaxX, middles.MaxY + uprights.MaxY);
        var slip = Math.Abs(lift) * mostTurn;
        var (along, up) = ((swept.MinX + swept.MaxX) / 2, (swept.MinY + swept.MaxY) / 2);
        return axes with
        {
            X = along * axes.Cos - up * axes.Sin,
            Y = along * axes.Sin + up * axes.Cos,
            Width = swept.Width() + 2 * (slip + CurveSlack),
            Height = swept.Height() + 2 * (slip * mostTurn + CurveSlack),
        };
    }

    /// <summary>The bounds of all that lies between two distances in some directions.</summary>
    private static Rect Rays(in Rect directions, double from, double to)
    {
        var (minX, minY, maxX, maxY) = directions;
        var near = Rect.Between(from * minX, from * minY, from * maxX, from * maxY);
        return near.Union(Rect.Between(to * minX, to * minY, to * maxX, to * maxY));
    }

    /// <summary>A segment's direction, and the path's mean direction and widest turn from the anchor to its end.</summary>
    /// <param name="End">Along the path from the anchor.</param>
    private readonly record struct Leg(double Cos, double Sin, double MeanX, double MeanY, double MostTurn, double End)
    {
        public Leg EndingAt(double along) => this with
        {
            MeanX = (MeanX * End + (along - End) * Cos) / along,
            MeanY = (MeanY * End + (along - End) * Sin) / along,
            End = along,
        };
    }
}
