namespace MapLabel.Engine.Styles;

/// <summary>How a name is set on a web map, from one step of the zoom until its next look.</summary>
/// <param name="Text">As it is set. Null ends the label.</param>
internal sealed record ZoomLook(int From, LabelStyle Style, string? Text);
