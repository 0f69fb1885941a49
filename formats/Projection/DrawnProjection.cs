using System.Runtime.CompilerServices;
using MapLabel.Engine;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Projection;

/// <summary>The system that <c>--projection</c> names, and the way between it and WGS 84.</summary>
internal sealed class DrawnProjection
{
    private const string Option = "--projection";

    /// <summary>In degrees. A straight line in longitude and latitude is a curve on the map, so it gets a vertex this often.</summary>
    private const double LongestStep = 1;

    /// <summary>Rounding to millimetres closes the cut along the far meridian, where a polar map's two sides meet.</summary>
    private const int Decimals = 3;

    private static readonly Dictionary<string, string> Names = new(StringComparer.OrdinalIgnoreCase)
    {
        ["web-mercator"] = "EPSG:3857",
        ["equal-earth"] = "EPSG:8857",
        ["robinson"] = "+proj=robin +datum=WGS84",
        ["mollweide"] = "+proj=moll +datum=WGS84",
        ["plate-carree"] = "EPSG:4087",
        ["north-polar"] = "EPSG:3995",
        ["south-polar"] = "EPSG:3031",
        ["ESRI:54030"] = "+proj=robin +datum=WGS84",
        ["ESRI:54009"] = "+proj=moll +datum=WGS84",
    };

    private static readonly ConditionalWeakTable<string, DrawnProjection> Known = [];

    private readonly Reprojection forward;
    private readonly Reprojection inverse;

    private DrawnProjection(string given)
    {
        System = Parse(given);
        forward = Reprojection.Between(CoordinateSystem.Wgs84, System, mayBeRough: true, out var obstacle)
            ?? throw new InputException($"{Option}: the map cannot be drawn in {System.Title}, since {obstacle}.");
        inverse = Reprojection.Between(System, CoordinateSystem.Wgs84, mayBeRough: true, out _)!;
        Domain = System.Definition!.Domain();
    }

    public static IEnumerable<string> ShortNames => Names.Keys.Where(name => !name.Contains(':'));

    public CoordinateSystem System { get; }

    /// <summary>The degrees that it can show. They lie about its central meridian, and so may run beyond ±180°.</summary>
    public Rect Domain { get; }

    public bool IsWebMercator => System.Name == "EPSG:3857";

    /// <summary>Whether it shows the whole world within an outline.</summary>
    public bool HasOutline => System.Definition!.ShowsWorld;

    /// <exception cref="InputException">No map can be drawn in it.</exception>
    public static DrawnProjection Of(string given) => Known.GetValue(given, name => new DrawnProjection(name));

    /// <summary>Null if the system cannot be converted to degrees. Its own data can be drawn even so.</summary>
    public static DrawnProjection? Find(string given)
    {
        try
        {
            return Of(given);
        }
        catch (InputException)
        {
            return null;
        }
    }

    public (double X, double Y) ToPlane(double longitude, double latitude)
    {
        double[] spot = [longitude - 360 * Math.Round((longitude - (Domain.MinX + Domain.MaxX) / 2) / 360), latitude];
        Project(spot);
        return (spot[0], spot[1]);
    }

    public (double Longitude, double Latitude) ToDegrees(double x, double y)
    {
        double[] spot = [x, y];
        inverse.Apply(spot);
        return (spot[0], spot[1]);
    }

    /// <summary>Converts degrees in place. Those beyond the domain come to lie on its edge.</summary>
    public void Project(double[] path)
    {
        // Just inside, since the far meridian itself could be taken for either edge.
        const double Inside = 1e-10;
        for (var i = 0; i < path.Length; i += 2)
        {
            path[i] = Math.Clamp(path[i], Domain.MinX + Inside, Domain.MaxX - Inside);
            path[i + 1] = Math.Clamp(path[i + 1], Domain.MinY, Domain.MaxY);
        }

        forward.Apply(path);
        for (var i = 0; i < path.Length; i++)
            path[i] = Math.Round(path[i], Decimals);
    }

    /// <summary>A line or ring of degrees on the plane, with the vertices that its curves need.</summary>
    public double[] Traced(double[] path)
    {
        List<double> dense = new(path.Length);
        for (var i = 0; i < path.Length; i += 2)
        {
            var (across, up) = i == 0 ? (0, 0) : (path[i] - path[i - 2], path[i + 1] - path[i - 1]);
            var steps = (int)Math.Ceiling(Math.Max(Math.Abs(across), Math.Abs(up)) / LongestStep);
            for (var left = steps - 1; left > 0; left--)
                dense.AddRange(path[i] - across * left / steps, path[i + 1] - up * left / steps);
            dense.AddRange(path[i], path[i + 1]);
        }

        double[] traced = [.. dense];
        Project(traced);
        return traced;
    }

    /// <summary>A box of degrees as a ring on the plane.</summary>
    public double[] RingOf(in Rect box) =>
        Traced([box.MinX, box.MinY, box.MaxX, box.MinY, box.MaxX, box.MaxY, box.MinX, box.MaxY, box.MinX, box.MinY]);

    /// <summary>The box on the plane that holds a frame of west, south, east and north.</summary>
    public double[] BoxOf(IReadOnlyList<double> frame)
    {
        var east = frame[2] < frame[0] ? frame[2] + 360 : frame[2];
        var turn = 360 * Math.Round(((frame[0] + east) / 2 - (Domain.MinX + Domain.MaxX) / 2) / 360);
        var crossesEdge = Domain.Width() == 360 && (frame[0] - turn < Domain.MinX || east - turn > Domain.MaxX);
        var box = crossesEdge
            ? Domain with { MinY = frame[1], MaxY = frame[3] }
            : new Rect(frame[0] - turn, frame[1], east - turn, frame[3]);
        var bounds = Shape.BoundsOf(RingOf(box));
        return [bounds.MinX, bounds.MinY, bounds.MaxX, bounds.MaxY];
    }

    /// <summary>
    /// For data that was cut to a frame: the box within it, so that no cut edge shows, unless that loses much of the map.
    /// </summary>
    public double[] BoxWithin(IReadOnlyList<double> frame)
    {
        const double LeastShare = 0.7;
        var outer = BoxOf(frame);
        var (west, east) = (BoxOf([frame[0], frame[1], frame[0], frame[3]]), BoxOf([frame[2], frame[1], frame[2], frame[3]]));
        var (south, north) = (BoxOf([frame[0], frame[1], frame[2], frame[1]]), BoxOf([frame[0], frame[3], frame[2], frame[3]]));
        double[] inner = [west[2], south[3], east[0], north[1]];
        var keepsMost = inner[2] - inner[0] > LeastShare * (outer[2] - outer[0])
            && inner[3] - inner[1] > LeastShare * (outer[3] - outer[1]);
        return keepsMost ? inner : outer;
    }

    private static CoordinateSystem Parse(string given)
    {
        var code = Names.GetValueOrDefault(given.Trim().Replace(' ', '-').Replace('_', '-'), given);
        if (!code.Any(char.IsDigit) && !code.Contains('+'))
        {
            throw new InputException($"{Option}: '{ReadContext.Shorten(given)}' is no EPSG code, PROJ string or known name. "
                + Spelling.Suggest(given, ShortNames));
        }

        // A projection alone, such as +proj=robin, means the Earth as GPS has it.
        if (code.Contains("+proj=") && !code.Contains("datum=") && !code.Contains("ellps="))
            code += " +datum=WGS84";
        var system = CoordinateSystem.Parse(
            code, Option, advice: "Give an EPSG code, such as EPSG:32632, a PROJ string, or a name such as equal-earth.");
        return system.IsLonLat ? CoordinateSystem.Parse(Names["plate-carree"], Option) : system;
    }
}
