using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Tables;
using MapLabel.Formats.Scratch;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>
/// A layer as a reader found it. Its features wait in scratch space, since their system, text field and frame are known only
/// when the last has been read. What follows from those is a list of steps, which each pass over the features takes afresh.
/// </summary>
internal sealed class SourceLayer
{
    private readonly CancellationToken cancel;
    private readonly RecordLog log;
    private readonly SourceCodec codec;
    private readonly ByteWriter record = new();
    private readonly List<Action<SourceFeature>> steps = [];
    private Rect? bounds = Rect.Empty;

    /// <param name="file">What messages call its file.</param>
    public SourceLayer(string file, string name, string format, ReadContext context)
    {
        File = file;
        Name = name;
        Format = format;
        cancel = context.Cancel;
        log = new RecordLog(context.Layers);
        codec = new SourceCodec(Schema);
        LeftOut = new LeftOutNames(context.Layers);
    }

    public string File { get; }

    public string Name { get; set; }

    public string Format { get; }

    public FieldSchema Schema { get; } = new();

    public long Count => log.Count;

    public LeftOutNames LeftOut { get; }

    /// <summary>The system as the file names it. It is parsed late, since <c>--crs</c> may replace one that makes no sense.</summary>
    public string? DeclaredSystem { get; set; }

    /// <summary>Whether files of this format often come in flat units without naming a system.</summary>
    public bool MayBePlanar { get; init; }

    /// <summary>Whether its fields are OpenStreetMap's tags, and its reader has sorted each feature.</summary>
    public bool IsTagged { get; init; }

    /// <summary>Whether it has fields for pins, which <see cref="Bounds"/> leaves out.</summary>
    public bool MayHavePins { get; set; }

    public CoordinateSystem System { get; set; } = CoordinateSystem.Planar;

    /// <summary>The extent in the layer's own system, before anything is projected.</summary>
    public Envelope Extent { get; set; } = new();

    /// <summary>The file's <c>bbox</c>, which is the frame of pixel input.</summary>
    public double[]? Bbox { get; set; }

    /// <summary>The rectangle that the file wants shown, as a path of two corners.</summary>
    public double[]? Frame { get; set; }

    /// <summary>Whether <see cref="Frame"/> only stands in for the extent, and so needs a margin.</summary>
    public bool FrameNeedsMargin { get; set; }

    /// <summary>The longitude at which the world was cut, if it had to be. Every region of one map must cut it there.</summary>
    public double? WestEdge { get; set; }

    public string? TextField { get; set; }

    /// <summary>The fields that the geometry was read from, which are never the text.</summary>
    public string[] CoordinateFields { get; set; } = [];

    /// <summary>Null unless it is a table.</summary>
    public RowLines? Lines { get; set; }

    public bool IsTable => Lines is not null;

    public string PlaceOf(SourceFeature feature) => $"{File}, feature {ReadContext.Shorten(feature.Id ?? "")}";

    /// <summary>Its text, and its id or else its line, by which the user can find it in the file.</summary>
    public string NameOf(SourceFeature feature)
    {
        var line = feature.IdIsRow ? Lines?.Of(feature.Row!.Value) : null;
        var place = line is null ? $"feature {ReadContext.Shorten(feature.Id!)}" : $"line {line}";
        return feature.Text is null ? place : $"'{ReadContext.Shorten(feature.Text)}' ({place})";
    }

    public void Add(SourceFeature feature)
    {
        feature.Row ??= Count;
        bounds = bounds?.Union(feature.Shape.Bounds());
        record.Clear();
        codec.Write(record, feature);
        log.Add(record.Written);
    }

    /// <summary>Says that the reader has added its last feature.</summary>
    public void Close() => log.Flush();

    /// <summary>One pass over the features, in the order in which they were added.</summary>
    public IEnumerable<SourceFeature> Features() => Unpacked(log.Records());

    /// <summary>A few features, of which each stands for about as much data as any other.</summary>
    public IEnumerable<SourceFeature> Samples() => Unpacked(log.Samples());

    /// <summary>Adds a step that leaves the shapes as they are.</summary>
    public void Annotate(Action<SourceFeature> step) => steps.Add(step);

    /// <summary>Adds a step that may do anything to a shape.</summary>
    public void Reshape(Action<SourceFeature> step)
    {
        steps.Add(step);
        bounds = null;
    }

    /// <summary>Adds a step that moves vertices so that a box stays a box, which spares a pass to find the bounds.</summary>
    public void Stretch(Action<double[]> move)
    {
        Action<SourceFeature, double[]> movePath = (_, path) => move(path);
        steps.Add(feature => feature.ForEachPath(movePath));
        if (bounds is not { } box || box == Rect.Empty)
            return;

        double[] corners = [box.MinX, box.MinY, box.MaxX, box.MaxY];
        move(corners);
        bounds = new Rect(corners[0], corners[1], corners[2], corners[3]);
    }

    /// <summary>Of the shapes, after the steps so far.</summary>
    public Envelope Bounds()
    {
        var box = bounds ??= Rect.Enclosing(Features().Select(feature => feature.Shape.Bounds()));
        return box.ToEnvelope();
    }

    private IEnumerable<SourceFeature> Unpacked(IEnumerable<ArraySegment<byte>> records)
    {
        foreach (var packed in records)
        {
            cancel.ThrowIfCancellationRequested();
            var feature = codec.Read(new ByteReader(packed));
            foreach (var step in steps)
                step(feature);
            yield return feature;
        }
    }
}
