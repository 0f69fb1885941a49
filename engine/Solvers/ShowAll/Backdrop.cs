using System.Runtime.InteropServices;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.ShowAll;

/// <summary>
/// The labels that stand already, as entries in a search. Where thousands lie on one spot a few
/// stand for them all, since they are in conflict whatever is added, and the pairs among them would
/// have no bound.
/// </summary>
internal static class Backdrop
{
    private const double CellWidth = 24;
    private const double CellHeight = 12;
    private const int MostPerCell = 6;

    private static readonly TextForm NoText = new([], 0, 0, 0, 0, Fitting.None);

    public static List<(Slot Slot, Candidate Label)> Of(IEnumerable<StandingLabel> labels)
    {
        List<(Slot, Candidate)> kept = [];
        Dictionary<(int, int), int> crowd = [];
        foreach (var (slot, footprint) in labels)
        {
            var cell = ((int)(footprint.Hull.X / CellWidth), (int)(footprint.Hull.Y / CellHeight));
            ref var inCell = ref CollectionsMarshal.GetValueRefOrAddDefault(crowd, cell, out _);
            inCell++;
            if (inCell <= MostPerCell)
                kept.Add((slot, new(footprint, NoText)));
        }

        return kept;
    }
}
