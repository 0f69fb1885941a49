namespace MapLabel.Rendering.Drawing;

/// <summary>Text that a drawing program or a reader shows and hides as one.</summary>
/// <param name="Layer">The input's layer whose labels these are, or null for the notes.</param>
internal sealed record LetteringGroup(string? Layer, List<Lettering> Letterings)
{
    public static IEnumerable<PaintLayer> LeadersOf(IEnumerable<Lettering> labels) => labels
        .Where(label => label.Leader is not null)
        .GroupBy(label => label.LeaderPaint, label => label.Leader!)
        .Select(group => new PaintLayer(group.Key, [.. group], []));

    public List<PaintLayer> Leaders() => [.. LeadersOf(Letterings)];
}
