using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>Makes a map's layer of OpenStreetMap's elements: what has a name to label, and the background that is only drawn.</summary>
internal sealed class OsmLayer(OsmData data, Spool spool, ReadContext context)
{
    private readonly Territories territories = new(data);
    private bool hasShapes;

    /// <summary>Of the nodes and ways.</summary>
    public OsmExtents Extents { get; } = new(spool);

    /// <summary>The named points and areas, which wait for <see cref="AddPlaces"/>.</summary>
    public OsmDuplicates Places { get; } = new(data, spool);

    /// <summary>Takes all steps, for a whole file.</summary>
    /// <param name="stride">See <see cref="OsmExtents.StrideFor"/>.</param>
    public static SourceLayer Build(OsmData data, ReadContext context, long stride = 1)
    {
        using var spool = new Spool();
        var maker = new OsmLayer(data, spool, context);
        maker.AddNodesAndWays();
        var isLarge = stride > 1;
        if (!isLarge && maker.Extents.Count < OsmFrame.Many)
            maker.AddExtentsOfRelations();

        var extents = maker.Extents.Thinned(stride);
        var framing = isLarge ? OsmFrame.ChooseForLargeFile(data.Bounds, extents) : OsmFrame.Choose(data.Bounds, extents);
        framing.ApplyTo(data.Layer);
        framing.Explain(data.Layer.File, context);
        var shown = framing.ShownUnder(context.Options);
        maker.AddAreas(shown, () => CutWaters.LandMarksIn(shown, extents));
        maker.AddPlaces();
        maker.ExplainIfEmpty();
        return data.Layer;
    }

    public void AddNodesAndWays()
    {
        foreach (var node in Shown(data.Nodes))
            Extents.Add(Add(node, node.Feature!.Shape));
        foreach (var way in Shown(data.Ways))
            Extents.Add(AddWay(way));
    }

    /// <summary>The relations and the sea, which may have to be completed along the frame.</summary>
    public void AddAreas(Envelope frame, Func<List<Rect>> findLandMarks)
    {
        var waters = new CutWaters(frame, findLandMarks);
        foreach (var relation in Shown(data.Relations))
            Add(relation, ShapeOfRelation(relation, frame, waters));

        if (waters.Sea(data.StretchesOfWays(data.Coast)) is not { IsEmpty: false } sea)
            return;

        hasShapes = true;
        var schema = data.Layer.Schema;
        schema.Set(schema.Column("natural"), "sea");
        data.Layer.Add(new SourceFeature(sea, schema.TakeRow()) { Id = "sea", Sort = new FeatureSort("natural", "sea") });
    }

    public void AddPlaces()
    {
        foreach (var place in Places.Distinct(context.Cancel))
            Finish(place);
    }

    private static bool IsTerritory(SourceFeature feature) =>
        feature.Shape.Kind == FeatureKind.Area && Territories.IsTerritory(feature.Sort!, FeatureKind.Area);

    /// <summary>Whoever gets an empty map should not have to look for the reason in the report.</summary>
    private void ExplainIfEmpty()
    {
        var layer = data.Layer;
        if (hasShapes)
            return;

        if (layer.Count > 0)
        {
            context.Notes.Add($"{layer.File}: nothing can be shown, because the file holds too little of each outline.");
        }
        else if (!data.Routes.IsEmpty)
        {
            context.Notes.Add(
                $"{layer.File}: a route only gives its number to its roads, and the file lacks the roads and their tags. "
                + "Ask Overpass for them too, with \"(._; way(r);); out geom;\".");
        }
        else if (layer.LeftOut.All().MinBy(name => name.Id, StringComparer.Ordinal) is { } first)
        {
            context.Notes.Add(
                $"{layer.File}: all of its names are left out. "
                + $"For '{ReadContext.Shorten(first.Name)}', the reason is that {first.Reason}. The report lists them all.");
        }
    }

    /// <summary>Those with a feature. The names of the others go to the report.</summary>
    private IEnumerable<OsmElement> Shown(OsmElements elements)
    {
        foreach (var element in elements.AllShownOrNamed())
        {
            if (element.Feature is not null)
                yield return element;
            else
                data.Layer.LeftOut.Add(element.LeftOut!);
        }
    }

    private OsmThing AddWay(OsmElement way)
    {
        var feature = way.Feature!;
        if (IsTerritory(feature))
            return Add(way, territories.OutlineOf([way.Id]));

        var stretches = data.Positions.Stretches(way.References);
        if (feature.Shape.Kind == FeatureKind.Area)
        {
            var ring = stretches is [var whole] ? whole : [.. stretches.SelectMany(path => path)];
            return Add(way, new Shape(FeatureKind.Area, [[ring]]));
        }

        if (feature.Sort!.Class == "highway" && data.Routes.NumbersOf(way.Id) is { } numbers)
            AddUnlessGiven(feature, "ref", numbers);
        return Add(way, new Shape(FeatureKind.Line, [[.. stretches]]));
    }

    private void AddUnlessGiven(SourceFeature feature, string key, string value)
    {
        if (feature.Fields.ContainsKey(key))
            return;

        var schema = data.Layer.Schema;
        foreach (var field in feature.Fields)
            schema.Set(schema.Column(field.Key), field.Value);
        schema.Set(schema.Column(key), value);
        feature.Fields = schema.TakeRow();
    }

    /// <summary>In an extract, the nodes and ways show the frame. In the answer to a query, relations may be all there is.</summary>
    private void AddExtentsOfRelations()
    {
        foreach (var relation in data.Relations.AllShownOrNamed())
        {
            context.Cancel.ThrowIfCancellationRequested();
            if (relation.Feature is not { } feature)
                continue;

            var outline = feature.Shape.Kind == FeatureKind.Line
                ? LineOf(relation)
                : territories.OutlineOf(relation.References);
            feature.Shape = outline.IsEmpty ? data.Positions.PointOf(relation.Anchors.Centre) : outline;
            Extents.Add(new OsmThing(feature, data.Layer.Schema));
        }
    }

    private Shape LineOf(OsmElement relation)
    {
        var stretches = data.StretchesOfWays(relation.References.Distinct());
        return new Shape(FeatureKind.Line, [[.. Multipolygons.Join(stretches, keepDirection: false)]]);
    }

    private Shape ShapeOfRelation(OsmElement relation, Envelope frame, CutWaters waters)
    {
        var feature = relation.Feature!;
        if (feature.Shape.Kind == FeatureKind.Line)
            return LineOf(relation);
        if (IsTerritory(feature))
            return territories.OutlineOf(relation.References);

        var stretches = data.StretchesOfWays(relation.References.Distinct());
        return Multipolygons.Assemble(stretches, frame, feature.Sort!.Type == "water" ? waters : null);
    }

    private OsmThing Add(OsmElement element, Shape shape)
    {
        context.Cancel.ThrowIfCancellationRequested();
        var feature = element.Feature!;
        var isTerritory = IsTerritory(feature);
        feature.Shape = shape.IsEmpty ? SpotOf(element) : shape;
        var thing = new OsmThing(feature, data.Layer.Schema);
        if (isTerritory && thing.Name is not null)
        {
            thing.Spot = data.Positions.PointOf(element.Anchors.Label);
            if (territories.NodeThatNames(thing, element.Anchors) is { } node)
                thing.YieldNameTo(node);
        }

        if (element.LeftOut is { } leftOut)
            data.Layer.LeftOut.Add(leftOut with { IsDrawn = thing.HasShape });
        if (thing is { Name: not null, HasShape: true, Kind: not FeatureKind.Line })
            Places.Add(thing);
        else
            Finish(thing);
        return thing;
    }

    /// <summary>Where a name can stand if there is no outline.</summary>
    private Shape SpotOf(OsmElement element)
    {
        var label = data.Positions.PointOf(element.Anchors.Label);
        return label.IsEmpty ? data.Positions.PointOf(element.Anchors.Centre) : label;
    }

    private void Finish(OsmThing thing)
    {
        hasShapes |= thing.HasShape;
        if (thing.Yielded is { } yielded)
            data.Layer.LeftOut.Add(yielded);
        if (thing.Name is not null || (thing.Yielded?.IsDrawn ?? thing.HasShape))
            data.Layer.Add(thing.Finished());
    }
}
