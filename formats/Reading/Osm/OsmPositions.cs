using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>
/// Where the nodes lie. A position that a file gives on a way itself gets an id that holds the position, far below
/// any real id, and so needs no entry in the table.
/// </summary>
internal sealed class OsmPositions : IDisposable
{
    /// <summary>The id of a node whose position the file withholds.</summary>
    public const long Nowhere = FirstInline + Columns * Rows;

    // OpenStreetMap's own precision, so that XML and PBF give the same numbers.
    private const double Steps = 1e7;

    private const long Columns = 360 * (long)Steps + 1;
    private const long Rows = 180 * (long)Steps + 1;
    private const long FirstInline = long.MinValue;

    private readonly IdTable table = new();

    public static bool IsOnEarth(double longitude, double latitude) =>
        Math.Abs(longitude) <= 180 && Math.Abs(latitude) <= 90;

    public static double Rounded(double degrees) => InSteps(degrees) / Steps;

    /// <summary>The id of a node that is only known by where it lies.</summary>
    public static long IdAt(double longitude, double latitude)
    {
        if (!IsOnEarth(longitude, latitude))
            return Nowhere;

        var column = InSteps(longitude) + Columns / 2;
        var row = InSteps(latitude) + Rows / 2;
        return FirstInline + column * Rows + row;
    }

    public void Add(long id, double longitude, double latitude) =>
        table.Add(id, (long)InSteps(longitude) << 32 | (uint)InSteps(latitude));

    /// <summary>Each position is in one number, for another table to take.</summary>
    public IEnumerable<(long Id, long Position)> All() => table.Entries();

    public void Add(long id, long position) => table.Add(id, position);

    public bool TryGet(long id, out long position) => table.TryGet(id, out position);

    /// <summary>The id that stands for a node's position without this table.</summary>
    public long Inlined(long id) => TryGet(id, out var longitude, out var latitude) ? IdAt(longitude, latitude) : Nowhere;

    public bool TryGet(long id, out double longitude, out double latitude)
    {
        if (id < Nowhere)
        {
            var (column, row) = Math.DivRem(id - FirstInline, Rows);
            longitude = (column - Columns / 2) / Steps;
            latitude = (row - Rows / 2) / Steps;
            return true;
        }

        var isKnown = table.TryGet(id, out var packed);
        longitude = (int)(packed >> 32) / Steps;
        latitude = (int)packed / Steps;
        return isKnown;
    }

    /// <summary>No shape if there is no such node.</summary>
    public Shape PointOf(long? id) =>
        id is { } node && TryGet(node, out var longitude, out var latitude) ? Shape.Point(longitude, latitude) : Shape.None;

    /// <summary>The stretches of a way whose nodes are in the file. An extract may have left out those beyond its edge.</summary>
    public List<double[]> Stretches(long[] nodes)
    {
        var stretches = new List<double[]>(1);
        var path = new double[2 * nodes.Length];
        var filled = 0;
        for (var i = 0; i <= nodes.Length; i++)
        {
            if (i < nodes.Length && TryGet(nodes[i], out var longitude, out var latitude))
            {
                path[filled++] = longitude;
                path[filled++] = latitude;
                continue;
            }

            if (filled >= 4)
                stretches.Add(filled == path.Length ? path : path[..filled]);
            filled = 0;
        }

        return stretches;
    }

    public void Dispose() => table.Dispose();

    private static int InSteps(double degrees) => (int)Math.Round(degrees * Steps);
}
