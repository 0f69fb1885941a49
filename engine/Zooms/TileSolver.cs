using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Text;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// Takes one tile through the steps of one level. At each, shown labels are brought up to date, waiting ones come in by rank where
/// they stay clear at every zoom to come, and a search makes room for more. A label that must give way to a higher priority
/// is taken back from the start and waits again, so it never vanishes on screen.
/// </summary>
internal sealed class TileSolver
{
    /// <summary>Bounds the memory of one search, where thousands of names want one spot.</summary>
    private const int MostAtOnce = 6000;

    /// <summary>A line or an area that has to wait gets fresh candidates after so many steps, in which it has grown by a fifth.</summary>
    private const int StepsPerOffer = 2;

    private readonly ZoomTile tile;
    private readonly List<Contender> labels;
    private readonly LabelField field;
    private readonly LevelView view;
    private readonly PoseMaker poses;
    private readonly Resetting resetting;
    private readonly Dodging dodging;

    private TileSolver(ZoomTile tile, FontLibrary fonts)
    {
        this.tile = tile;
        labels = [.. tile.Own.Select(label => new Contender(label, isOwn: true))];
        labels.AddRange(tile.Around.Select(label => new Contender(label, isOwn: false)));
        labels.Sort((a, b) => ZoomSlots.ByRank(a.Slot, b.Slot));

        field = new LabelField(tile);
        labels.ForEach(field.Add);
        view = new LevelView(tile, fonts);
        poses = new PoseMaker(tile, view, fonts);
        resetting = new Resetting(tile, view, poses);
        dodging = new Dodging(field, poses);
    }

    /// <summary>Returns the tile's own labels, and those round it that have changed.</summary>
    public static ZoomLabel[] Solve(ZoomTile tile, FontLibrary fonts, CancellationToken cancellation)
    {
        var solver = new TileSolver(tile, fonts);
        for (var step = ZoomRange.StartOf(tile.Level); step <= tile.Range.LastStepOf(tile.Level); step++)
        {
            cancellation.ThrowIfCancellationRequested();
            solver.Refresh(step);
            solver.Admit(step, cancellation);
        }

        return [.. solver.labels.Where(label => label.IsOwn || label.HasChanged).Select(label => label.ToLabel())];
    }

    private void Refresh(int step)
    {
        foreach (var label in labels)
        {
            if (!label.IsOwn || !label.IsShown || label.Stages[^1].From >= step || label.Slot.LookAt(step) is not (>= 0 and var look))
                continue;

            var isRestyled = look != label.Pose.Look;
            if (!isRestyled && (step != ZoomRange.StartOf(tile.Level) || label.Slot.Kind == FeatureKind.Point))
                continue;

            foreach (var pose in resetting.PosesOf(label, look, step).Where(pose => field.Knows(pose, step)))
            {
                var blockers = field.BlockersOf(label, pose, step);
                if (blockers.Count > 0 && !(isRestyled && blockers.TrueForAll(other => other.Priority < label.Priority)))
                    continue;

                field.Continue(label, pose, step);
                blockers.ForEach(other => GiveWay(other, label));
                break;
            }
        }
    }

    private void Admit(int step, CancellationToken cancellation)
    {
        List<Contender> unsettled = [];
        foreach (var label in labels)
        {
            // Whoever gives way is lower, and so has its turn later in this pass.
            if (label.IsShown || !label.MayBePlaced || OptionsAt(label, step) is not { Count: > 0 } options)
                continue;

            if (!Place(label, options, step) || label.Pose != options[0])
                unsettled.Add(label);
            if (unsettled.Count == MostAtOnce)
                Search(unsettled, step, cancellation);
        }

        Search(unsettled, step, cancellation);
    }

    private void Search(List<Contender> unsettled, int step, CancellationToken cancellation)
    {
        var dropped = new StepSearch(tile, field, dodging, step).Improve(unsettled, cancellation);

        // Room may have opened for those that the search left out, or took out.
        List<Contender> waiting = [.. unsettled.Union(dropped).Where(label => !label.IsShown)];
        waiting.Sort((a, b) => ZoomSlots.ByRank(a.Slot, b.Slot));
        foreach (var label in dropped.Count > 0 ? waiting : [])
            Place(label, label.Options!, step);
        unsettled.Clear();
    }

    private Options? OptionsAt(Contender label, int step)
    {
        var slot = label.Slot;
        if (slot.LookAt(step) is not (>= 0 and var look))
            return null;

        var isPoint = slot.Kind == FeatureKind.Point || slot.Pin is not null;
        var isLastChance = view.IsLast(step) || step + 1 == slot.End();
        if (label.Options is { } known && known.Look == look && known.Step <= step)
        {
            var isFresh = isPoint ? !view.IsLast(step) : step - known.Step < StepsPerOffer && !isLastChance;
            if (isFresh || known.Step == step)
                return known;
        }

        var objective = tile.Area.Options.Objective;
        var mayFit = isPoint || isLastChance
            || ZoomSlots.MayFit(slot, label.Size, tile.Range.ScaleAt(step), slot.Looks[look].Style, objective);
        return label.Options = mayFit ? poses.OptionsOf(label, look, step) : null;
    }

    /// <summary>Takes the cheapest free pose, or else the one that the fewest lower labels must give way to.</summary>
    private bool Place(Contender label, Options options, int step)
    {
        if (options[0] is { } best && field.Knows(best, step) && field.BlockersOf(label, best, step).Count == 0)
        {
            field.Show(label, best, step);
            return true;
        }

        var near = dodging.Near(label, options, step);
        bool MustStay(Contender other) => other.Priority >= label.Priority || (label.Given.IsRepeat && other.First < step);
        var (firm, yielding) = (near.FindAll(MustStay), near.FindAll(other => !MustStay(other)));
        (Pose Pose, List<Contender> Blockers)? chosen = null;
        Contender? firstBlocker = null;
        for (var i = 0; i < options.Count && chosen is not { Blockers.Count: 0 }; i++)
        {
            if (options[i] is not { } pose || !field.Knows(pose, step))
                continue;
            if (field.FirstBlocker(firm, label, pose, step) is { } blocker)
            {
                firstBlocker ??= blocker;
                continue;
            }

            var blockers = yielding.FindAll(other => field.Blocks(other, label, pose, step));
            if (chosen is null || blockers.Count < chosen.Value.Blockers.Count)
                chosen = (pose, blockers);
        }

        if (chosen is not var (taken, displaced))
        {
            WaitFor(firstBlocker, label);
            return false;
        }

        field.Show(label, taken, step);
        displaced.ForEach(other => GiveWay(other, label));
        return true;
    }

    private void GiveWay(Contender label, Contender to)
    {
        if (dodging.FreePoseOf(label) is { } aside)
        {
            field.Show(label, aside, label.First);
            return;
        }

        label.Withdraw();
        WaitFor(to, label);
    }

    private static void WaitFor(Contender? blocker, Contender label)
    {
        var isNamesake = blocker?.Slot.Text == label.Slot.Text && LabelField.ApartAsNamesakes(label, blocker) > 0;
        label.Reason = isNamesake ? OmissionReason.Duplicate : OmissionReason.Conflict;
        label.Blocker = blocker?.Slot.Text;
    }
}
