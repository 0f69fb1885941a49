namespace MapLabel.Engine.Maps;

/// <summary>
/// The zooms of a web map. A step is an eighth of a zoom, counted from zoom 0, and a level is the eight steps of one whole zoom.
/// Places are kept in ground units: the pixels of the last zoom, from the world's lower left corner.
/// </summary>
internal sealed record ZoomRange(int First, int Last)
{
    public const int StepsPerZoom = 8;
    public const int HalfZoom = StepsPerZoom / 2;
    public const int QuarterZoom = StepsPerZoom / 4;

    /// <summary>The end of a label that never ends.</summary>
    public const int Forever = int.MaxValue;

    /// <summary>The most that a style can name.</summary>
    private const int DeepestZoom = 30;

    /// <summary>So far, the page lets a reader zoom beyond the last.</summary>
    private const int ZoomsBeyond = 3;
    private const int LastSliced = 19;

    private static readonly double[] WithinLevel =
        [.. Enumerable.Range(0, StepsPerZoom).Select(step => Math.Pow(2, (double)step / StepsPerZoom))];

    /// <summary>
    /// From the deepest zoom's distance before the last zoom, to as far beyond it. Scales are asked for in every test of two labels.
    /// </summary>
    private static readonly double[] ScaleOfStep = [.. Enumerable.Range(0, StartOf(2 * DeepestZoom + 1))
        .Select(step => Math.ScaleB(GrowthAt(step), LevelOf(step) - DeepestZoom))];

    public static int StartOf(int level) => level * StepsPerZoom;

    public static int LevelOf(int step) => step / StepsPerZoom;

    public static double ZoomOf(int step) => (double)step / StepsPerZoom;

    /// <summary>The first step at or beyond a zoom.</summary>
    public static int StepAt(double zoom) => (int)Math.Ceiling(zoom * StepsPerZoom);

    /// <summary>How much larger the map is at a step than at the start of its level.</summary>
    public static double GrowthAt(int step) => WithinLevel[step % StepsPerZoom];

    /// <summary>The last level has one step, since no label begins beyond the last zoom.</summary>
    public int LastStepOf(int level) => level == Last ? StartOf(Last) : StartOf(level + 1) - 1;

    /// <summary>
    /// The last level that has tiles of labels, on a map with names along lines. Beyond a source's last tiles and up to
    /// its zoom 18, MapLibre 6 slices them, and would set a name on each piece of its line.
    /// </summary>
    public int LastTiled() => Math.Max(Last, Math.Min(Last + ZoomsBeyond, LastSliced));

    /// <summary>Pixels for each ground unit.</summary>
    public double ScaleAt(int step) => step == Forever ? double.PositiveInfinity : ScaleOfStep[step - StartOf(Last - DeepestZoom)];

    public double ScaleOfLevel(int level) => ScaleOfStep[StartOf(level - Last + DeepestZoom)];

    /// <summary>In ground units.</summary>
    public double WorldSide() => 256L << Last;

    public override string ToString() => $"{First}-{Last}";
}
