namespace MapLabel.Engine.Labels;

/// <summary>An advisor's suggestion for the centre of a slot's label, in map pixels.</summary>
internal sealed record Hint(ulong Slot, double X, double Y, Influence Source);
