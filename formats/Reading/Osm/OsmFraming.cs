using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>The rectangle that an extract was cut to.</summary>
/// <param name="Frame">In degrees.</param>
/// <param name="IsExact">Whether the data fills it to its edges, so that a margin would only show where it ends.</param>
/// <param name="IgnoresStatedBox">Whether the file states a box that leaves out too much of its data.</param>
internal sealed record OsmFraming(Rect Frame, bool IsExact, bool IgnoresStatedBox = false)
{
    public void ApplyTo(SourceLayer layer)
    {
        layer.Frame = Frame == Rect.Empty || Frame.Width() > 180 ? null : [Frame.MinX, Frame.MinY, Frame.MaxX, Frame.MaxY];
        layer.FrameNeedsMargin = !IsExact;
    }

    public void Explain(string file, ReadContext context)
    {
        if (IgnoresStatedBox && context.Options.Bbox is null)
        {
            context.Notes.Add(
                $"{file}: much of its data lies outside the box that it states, so the frame follows the data. "
                + "To choose the frame, give --bbox.");
        }
    }

    /// <summary>The user's frame, if there is one, and otherwise this.</summary>
    public Envelope ShownUnder(LoadOptions options) =>
        GivenFrame.InDegrees(options) is [var west, var south, var east, var north]
            ? new Envelope(west, east, south, north)
            : Frame.ToEnvelope();
}
