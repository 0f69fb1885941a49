using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Shapes;

/// <summary>
/// The vertices of a line or a ring in one array. The library's usual sequence has an object for each, and making and
/// moving those was much of a large map's time.
/// </summary>
internal sealed class SpotSequence((double X, double Y)[] spots) : CoordinateSequence(spots.Length, dimension: 2, measures: 0)
{
    private readonly (double X, double Y)[] spots = spots;
    private Coordinate[]? coordinates;
    private Polyline? line;

    public SpotSequence((double X, double Y)[] spots, Polyline line) : this(spots) => this.line = line;

    /// <summary>The vertices of any line. They may be shared, and must not be changed.</summary>
    public static (double X, double Y)[] SpotsOf(LineString path)
    {
        if (path.CoordinateSequence is SpotSequence flat)
            return flat.spots;

        return Array.ConvertAll(path.Coordinates, vertex => (vertex.X, vertex.Y));
    }

    public static Polyline LineOf(LineString path) =>
        path.CoordinateSequence is SpotSequence flat ? flat.line ??= new Polyline(flat.spots) : new Polyline(SpotsOf(path));

    public override double GetX(int index) => spots[index].X;

    public override double GetY(int index) => spots[index].Y;

    public override double GetOrdinate(int index, int ordinateIndex) => ordinateIndex switch
    {
        0 => spots[index].X,
        1 => spots[index].Y,
        _ => Coordinate.NullOrdinate,
    };

    /// <summary>The library only does this to a copy.</summary>
    public override void SetOrdinate(int index, int ordinateIndex, double value)
    {
        if (ordinateIndex == 0)
            spots[index].X = value;
        else if (ordinateIndex == 1)
            spots[index].Y = value;

        coordinates = null;
        line = null;
    }

    public override Coordinate CreateCoordinate() => new();

    public override Coordinate GetCoordinate(int i) => coordinates?[i] ?? GetCoordinateCopy(i);

    public override Coordinate GetCoordinateCopy(int i) => new(spots[i].X, spots[i].Y);

    public override void GetCoordinate(int index, Coordinate coord) => (coord.X, coord.Y) = spots[index];

    /// <summary>Kept, since the library's algorithms ask for it again and again.</summary>
    public override Coordinate[] ToCoordinateArray() =>
        coordinates ??= Array.ConvertAll(spots, spot => new Coordinate(spot.X, spot.Y));

    public override Envelope ExpandEnvelope(Envelope env)
    {
        if (spots.Length == 0)
            return env;

        var bounds = Rect.Enclosing(spots);
        env.ExpandToInclude(bounds.MinX, bounds.MinY);
        env.ExpandToInclude(bounds.MaxX, bounds.MaxY);
        return env;
    }

    public override CoordinateSequence Copy() => new SpotSequence([.. spots]);
}
