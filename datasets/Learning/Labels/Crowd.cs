using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>The labels that stand on a finished map, by their places.</summary>
internal sealed class Crowd
{
    private readonly FinishedLabel[] labels;
    private readonly Footprint[] footprints;
    private readonly RectIndex index;

    public Crowd(IEnumerable<FinishedLabel> all)
    {
        labels = [.. all.Where(label => label.IsPlaced)];
        footprints = Array.ConvertAll(labels, label => label.Footprint);
        index = new RectIndex(Array.ConvertAll(footprints, footprint => footprint.Bounds()));
    }

    /// <summary>Whether any label but one comes within a gap of a box.</summary>
    public bool Meets(Box box, double gap, FinishedLabel except)
    {
        List<int> found = [];
        index.Find(box.Bounds().Grow(gap), found);
        return found.Exists(
            other => !ReferenceEquals(labels[other], except) && footprints[other].IsWithin(gap, new Footprint(box)));
    }
}
