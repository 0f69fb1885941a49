using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>The rectangle that an extract was cut to.</summary>
/// <param name="Frame">In degrees.</param>
/// <param name="IsExact">Whether the data fills it to its edges, so that a margin would only show where it ends.</param>
internal sealed record OsmFraming(Rect Frame, bool IsExact)
{
    public void ApplyTo(SourceLayer layer)
    {
        layer.Frame = Frame == Rect.Empty || Frame.Width() > 180 ? null : [Frame.MinX, Frame.MinY, Frame.MaxX, Frame.MaxY];
        layer.FrameNeedsMargin = !IsExact;
    }

    /// <summary>The user's frame, if there is one, and otherwise this.</summary>
    public Envelope ShownUnder(LoadOptions options) =>
        GivenFrame.InDegrees(options) is [var west, var south, var east, var north]
            ? new Envelope(west, east, south, north)
            : Frame.ToEnvelope();
}
