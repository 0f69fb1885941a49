using System.Globalization;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Viewer;

/// <summary>Writes the viewer's labels, and the names that were left out.</summary>
internal sealed class ViewerNames(LabeledMap map, GlyphTable glyphs, JsonOutput json)
{
    /// <summary>JavaScript's numbers hold this many digits exactly.</summary>
    private const int LongestNumericId = 15;

    /// <summary>
    /// A run's matrix scales thousandths of an em, so it needs more decimals than a place does.
    /// </summary>
    private const int MatrixDecimals = 6;

    private readonly Dictionary<FeatureCard, int> firstLabels =
        new(ReferenceEqualityComparer.Instance);

    private readonly double top = map.Scene.Height;

    /// <param name="letterings">One for each of the map's labels.</param>
    public void Write(IReadOnlyList<Lettering> letterings, IReadOnlyList<Lettering> notes)
    {
        json.Key("notes"u8).Array(notes, WriteNote);
        json.Key("labels"u8).StartArray();
        for (var i = 0; i < map.Labels.Count; i++)
        {
            firstLabels.TryAdd(map.Labels[i].Feature, i);
            WriteLabel(map.Labels[i], letterings[i]);
        }

        json.EndArray();
        var unplaced = map.Omissions.Where(omission => omission.Reason != OmissionReason.Merged);
        json.Key("unplaced"u8).Array(unplaced, WriteOmission);
    }

    private void WriteLabel(Label label, Lettering lettering)
    {
        var placement = label.Placement;
        json.StartObject();
        WriteFeature(label.Feature);
        WritePlace(placement.X, placement.Y);
        json.Key("angle"u8).Number(placement.Angle);
        json.Key("size"u8).Number(placement.FontSize);
        json.Key("color"u8).Text(lettering.Color.ToString());
        json.TextIfAny("halo"u8, lettering.HasHalo ? lettering.Halo.ToString() : null);
        json.Key("haloWidth"u8).ExactNumber(lettering.HaloWidth);
        WriteBoxes(placement.Boxes);
        json.Key("runs"u8).Array(lettering.Runs, WriteRun);
        if (lettering.IsMixed)
            json.Key("runColors"u8).Array(lettering.Runs, run => json.Text(lettering.ColorOf(run.Part).ToString()));
        if (lettering.Leader is { } leader)
            json.Key("leader"u8).Numbers(leader.Parts[0]);
        json.TextIfAny("position"u8, placement.Position?.ToString());
        var fitting = placement.Fitting == default ? [] : placement.Fitting.Words();
        json.Key("fitting"u8).Array(fitting, json.Text);
        json.TextIfAny("placedBy"u8, placement.Influence.Word());
        WriteHints(label);
        json.EndObject();
    }

    private void WriteNote(Lettering note)
    {
        json.StartObject();
        json.Key("color"u8).Text(note.Color.ToString());
        json.Key("runs"u8).Array(note.Runs, WriteRun);
        json.EndObject();
    }

    private void WriteOmission(Omission omission)
    {
        json.StartObject();
        WriteFeature(omission.Feature);
        WritePlace(omission.X, omission.Y);
        json.Key("size"u8).ExactNumber(omission.Feature.Style.FontSize);
        json.Key("reason"u8).Text(omission.Reason.Code());
        json.Key("blockedBy"u8).StartArray();
        foreach (var blocker in omission.BlockedBy)
        {
            if (firstLabels.TryGetValue(blocker, out var label))
                json.Number(label);
        }

        json.EndArray();
        json.EndObject();
    }

    private void WriteFeature(FeatureCard feature)
    {
        json.Key("layer"u8).Text(feature.Layer);
        var mayBeNumber = feature is { IdIsNumber: true, Id.Length: <= LongestNumericId };
        if (mayBeNumber && long.TryParse(feature.Id, CultureInfo.InvariantCulture, out var number))
            json.Key("id"u8).Number(number, decimals: 0);
        else
            json.Key("id"u8).Text(feature.Id);
        json.TextIfAny("text"u8, feature.Text);
        json.Key("kind"u8).Text(feature.Kind.Word());
        json.Key("priority"u8).ExactNumber(feature.Priority ?? feature.Style.Priority);
        json.TextIfAny("guideline"u8, feature.Style.Guideline);
    }

    private void WritePlace(double x, double y)
    {
        json.Key("x"u8).Number(x);
        json.Key("y"u8).Number(top - y);
    }

    private void WriteBoxes(IReadOnlyList<Box> boxes)
    {
        json.Key("boxes"u8).StartArray();
        for (var i = 0; i < boxes.Count; i++)
        {
            json.StartArray();
            for (var corner = 0; corner < 4; corner++)
            {
                var (x, y) = boxes[i].Corner(corner);
                json.Number(x);
                json.Number(top - y);
            }

            json.EndArray();
        }

        json.EndArray();
    }

    private void WriteRun(GlyphRun run)
    {
        var (a, b, c, d, x, y) = run.ToPicture;
        json.StartArray();
        json.Value().Numbers([a, b, c, d], separator: ',', MatrixDecimals);
        json.Number(x);
        json.Number(y);
        foreach (var glyph in run.Glyphs)
        {
            var number = glyphs.NumberOf(glyph.Outline);
            json.Value().Numbers([number, glyph.X, glyph.Y], separator: ',', decimals: 0);
        }

        json.EndArray();
    }

    private void WriteHints(Label label)
    {
        json.Key("hints"u8).StartArray();
        foreach (var hint in label.Hints)
        {
            if (!double.IsFinite(hint.X + hint.Y))
                continue;
            json.StartObject();
            json.TextIfAny("source"u8, hint.Source.Word());
            WritePlace(hint.X, hint.Y);
            json.EndObject();
        }

        json.EndArray();
    }
}
