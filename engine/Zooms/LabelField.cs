using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Zooms;

/// <summary>The labels that are shown in and round a tile, and who is in whose way over which steps.</summary>
internal sealed class LabelField
{
    /// <summary>
    /// A name that would be this close to another can as well wait a little. In px, on a readable map before its last zoom.
    /// </summary>
    public const double Air = 8;

    /// <summary>In the px of the level.</summary>
    private const double CellSide = 96;

    private readonly Dictionary<long, List<Contender>> cells = [];
    private readonly Dictionary<string, List<Contender>> byText = [];
    private readonly ZoomRange range;
    private readonly Rect known;
    private readonly double cellSide;
    private readonly double air;
    private int queries;

    public LabelField(ZoomTile tile)
    {
        range = tile.Range;
        known = tile.Known;
        cellSide = CellSide / range.ScaleOfLevel(tile.Level);
        air = tile.Area.Options.Objective == Objective.Readable && tile.Level < range.Last ? Air : 0;
        Horizon = HorizonOf(tile.Level);
    }

    /// <summary>The earliest step that the field knows all about.</summary>
    public int Horizon { get; }

    public static int HorizonOf(int level) => ZoomRange.StartOf(Math.Max(0, level - ZoomSlots.ZoomsOfHindsight));

    /// <summary>The ground that a label has covered since a step.</summary>
    public static Rect GroundOf(ZoomLabel label, ZoomRange range, int horizon)
    {
        var ground = Rect.Empty;
        foreach (var stage in label.Stages)
        {
            if (stage.Until > horizon)
                ground = ground.Union(Room.GroundOf(stage.Pose, range.ScaleAt(Math.Max(stage.From, horizon))));
        }

        return ground;
    }

    public void Add(Contender label)
    {
        if (!byText.TryGetValue(label.Slot.Text, out var namesakes))
            byText[label.Slot.Text] = namesakes = [];
        label.Name = namesakes.Count == 0 ? byText.Count : namesakes[0].Name;
        namesakes.Add(label);
        foreach (var stage in label.Stages.Where(stage => stage.Until > Horizon))
            Enter(label, stage);
    }

    /// <summary>Shows a label in this pose alone, whatever it had before.</summary>
    public void Show(Contender label, Pose pose, int from)
    {
        label.Stages.Clear();
        Continue(label, pose, from);
    }

    /// <summary>Gives a label another pose from a step on.</summary>
    public void Continue(Contender label, Pose pose, int from)
    {
        if (label.IsShown)
            label.Stages[^1] = label.Stages[^1] with { Until = from };
        label.Stages.Add(new Stage(from, label.End, pose));
        label.HasChanged = true;
        Enter(label, label.Stages[^1]);
    }

    /// <summary>Whether all that could be in a pose's way is in the field.</summary>
    public bool Knows(Pose pose, int from) => known.Contains(Room.GroundOf(pose, range.ScaleAt(from)));

    public Rect GroundOf(Contender label, Pose pose, int from) =>
        Room.GroundOf(pose, range.ScaleAt(from), label.PaddingOf(pose) + air);

    /// <summary>The shown labels that may meet some ground from a step on, and those of the same name.</summary>
    public List<Contender> Near(Contender label, in Rect ground, int from)
    {
        List<Contender> near = [];
        label.LastQuery = ++queries;
        foreach (var namesake in byText[label.Slot.Text])
        {
            if (namesake.IsShown && namesake.LastQuery != queries && ApartAsNamesakes(label, namesake) is var apart and > 0
                && Covers(namesake, ground.Grow(apart / range.ScaleAt(from)), from))
            {
                namesake.LastQuery = queries;
                near.Add(namesake);
            }
        }

        foreach (var cell in CellsOf(ground))
        {
            if (!cells.TryGetValue(cell, out var entered))
                continue;
            foreach (var other in entered)
            {
                if (other.LastQuery != queries && Covers(other, ground, from))
                    near.Add(other);
                other.LastQuery = queries;
            }
        }

        return near;
    }

    public List<Contender> BlockersOf(Contender label, Pose pose, int from) =>
        Near(label, GroundOf(label, pose, from), from).FindAll(other => Blocks(other, label, pose, from));

    public Contender? FirstBlocker(List<Contender> near, Contender label, Pose pose, int from)
    {
        foreach (var other in near)
        {
            if (Blocks(other, label, pose, from))
                return other;
        }

        return null;
    }

    public bool Blocks(Contender other, Contender label, Pose pose, int from)
    {
        foreach (var stage in other.Stages)
        {
            var (start, end) = (Math.Max(from, stage.From), Math.Min(label.End, stage.Until));
            if (start < end
                && Room.Meet(pose, stage.Pose, Between(label, pose, other, stage.Pose), range.ScaleAt(start), range.ScaleAt(end)))
                return true;
        }

        return false;
    }

    /// <summary>The clear space between two labels, in px.</summary>
    public double Between(Contender a, Pose poseOfA, Contender b, Pose poseOfB)
    {
        var padding = Math.Max(a.PaddingOf(poseOfA), b.PaddingOf(poseOfB)) + air;
        return a.Name == b.Name ? Math.Max(padding, ApartAsNamesakes(a, b)) : padding;
    }

    public static double ApartAsNamesakes(Contender a, Contender b)
    {
        var asRepeats = a.Given.Root == b.Given.Root ? ZoomSlots.RepeatOf(a.Slot) / 2 : 0;
        return Math.Max(asRepeats, Math.Max(a.Slot.Style.DuplicateDistance, b.Slot.Style.DuplicateDistance));
    }

    private bool Covers(Contender label, in Rect ground, int from)
    {
        foreach (var stage in label.Stages)
        {
            if (stage.Until > from && GroundOf(label, stage.Pose, Math.Max(from, stage.From)).Meets(ground))
                return true;
        }

        return false;
    }

    // A label is never taken out of a cell, since every answer is checked against its stages.
    private void Enter(Contender label, Stage stage)
    {
        foreach (var cell in CellsOf(GroundOf(label, stage.Pose, Math.Max(stage.From, Horizon))))
        {
            if (!cells.TryGetValue(cell, out var entered))
                cells[cell] = entered = [];
            if (!entered.Contains(label))
                entered.Add(label);
        }
    }

    private IEnumerable<long> CellsOf(Rect ground)
    {
        var (left, right) = ((long)Math.Floor(ground.MinX / cellSide), (long)Math.Floor(ground.MaxX / cellSide));
        for (var row = (long)Math.Floor(ground.MinY / cellSide); row <= ground.MaxY / cellSide; row++)
        {
            for (var column = left; column <= right; column++)
                yield return row * 0x1_0000_3A7BL + column;
        }
    }
}
