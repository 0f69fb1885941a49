using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Zooms;

/// <summary>A point's poses, packed so that another pose is tested against all of them at once.</summary>
internal sealed class PoseRing
{
    private readonly Pose first;
    private readonly FourRects[] texts;
    private readonly ulong all;
    private readonly Rect bounds = Rect.Empty;

    private PoseRing(Pose[] poses)
    {
        Rect TextOf(int pose) => poses[Math.Min(pose, poses.Length - 1)].Room.Text;

        first = poses[0];
        foreach (var pose in poses)
            bounds = bounds.Union(pose.Room.Bounds);
        all = ulong.MaxValue >> (64 - poses.Length);
        texts = new FourRects[(poses.Length + FourRects.Count - 1) / FourRects.Count];
        for (var i = 0; i < poses.Length; i += FourRects.Count)
            texts[i / FourRects.Count] = FourRects.Of(TextOf(i), TextOf(i + 1), TextOf(i + 2), TextOf(i + 3));
    }

    /// <summary>Null unless the poses are level, and share their anchor and symbol.</summary>
    public static PoseRing? Of(Pose[] poses)
    {
        foreach (var pose in poses)
        {
            if (!pose.Room.IsLevel || pose.X != poses[0].X || pose.Y != poses[0].Y || pose.Symbol != poses[0].Symbol)
                return null;
        }

        return poses.Length == 0 ? null : new PoseRing(poses);
    }

    /// <summary>A bit for each pose that <see cref="Room.Meet"/> would say a level one meets.</summary>
    public ulong MetBy(Pose level, double gap, double low, double high)
    {
        var approach = new Approach(level, first, gap, low, high);
        if (!approach.Meet(level.Room.Bounds, bounds))
            return 0;
        if (first.HasSymbol && level.Room.MeetsLevel(approach, first.Room.Symbol))
            return all;

        var met = approach.Meet(level.Room.Text, texts);
        if (level.HasSymbol && approach.Meet(level.Room.Symbol, bounds))
            met |= approach.Meet(level.Room.Symbol, texts);
        return met & all;
    }
}
