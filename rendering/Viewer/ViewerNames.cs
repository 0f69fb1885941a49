using System.Globalization;
using System.Text.Json;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Viewer;

/// <summary>Writes the viewer's labels, and the names that were left out.</summary>
internal sealed class ViewerNames(MapResult result, GlyphTable glyphs, Utf8JsonWriter json)
{
    /// <summary>JavaScript's numbers hold this many digits exactly.</summary>
    private const int LongestNumericId = 15;

    /// <summary>
    /// A run's matrix scales thousandths of an em, so it needs more decimals than a place does.
    /// </summary>
    private const int MatrixDecimals = 6;

    /// <summary>What goes back to the engine in a correction is as exact as in labels.geojson.</summary>
    private const int ExactDecimals = 3;

    private readonly LabeledMap map = result.Map;
    private readonly FeatureSpots spots = new(result.Map.Scene);
    private readonly Dictionary<FeatureCard, int> firstLabels =
        new(ReferenceEqualityComparer.Instance);

    private readonly double top = result.Map.Scene.Height;

    /// <param name="letterings">One for each of the map's labels.</param>
    public void Write(IReadOnlyList<Lettering> letterings, IReadOnlyList<Lettering> notes)
    {
        json.WriteArray("notes"u8, notes, WriteNote);
        json.WriteStartArray("labels"u8);
        for (var i = 0; i < map.Labels.Count; i++)
        {
            firstLabels.TryAdd(map.Labels[i].Feature, i);
            WriteLabel(map.Labels[i], letterings[i]);
        }

        json.WriteEndArray();
        var unplaced = map.Omissions.Where(omission => omission.Reason != OmissionReason.Merged);
        var withoutLabel = CorrectionsWithoutLabel();
        json.WriteArray("unplaced"u8, unplaced, omission => WriteOmission(omission, withoutLabel));
    }

    /// <summary>By feature, the number of a correction that hides its name or could not show it.</summary>
    private Dictionary<ulong, int> CorrectionsWithoutLabel()
    {
        var shown = map.Labels.Select(label => label.Feature.Correction).ToHashSet();
        Dictionary<ulong, int> numbers = [];
        foreach (var (number, account) in result.Corrections.Index())
        {
            if (account.Entry.Feature is { } feature && !shown.Contains(number) && ViewerCorrections.IsOfName(account))
                numbers[feature] = number;
        }

        return numbers;
    }

    private void WriteLabel(Label label, Lettering lettering)
    {
        var placement = label.Placement;
        json.WriteStartObject();
        WriteFeature(label.Feature, label.Feature.Correction);
        WriteSpot(spots.Near(label));
        WriteSetting(label);
        WritePlace(placement.X, placement.Y);
        json.WriteRounded("angle"u8, placement.Angle, ExactDecimals);
        json.WriteRounded("size"u8, placement.FontSize, ExactDecimals);
        json.WriteString("color"u8, lettering.Color.ToString());
        json.WriteIfAny("halo"u8, lettering.HasHalo ? lettering.Halo.ToString() : null);
        json.WriteNumber("haloWidth"u8, lettering.HaloWidth);
        WriteBoxes(placement.Boxes);
        json.WriteArray("runs"u8, lettering.Runs, WriteRun);
        if (lettering.IsMixed)
            json.WriteArray("runColors"u8, lettering.Runs, run => json.WriteStringValue(lettering.ColorOf(run.Part).ToString()));
        if (lettering.Leader is { } leader)
            json.WriteRounded("leader"u8, leader.Parts[0]);
        json.WriteIfAny("position"u8, placement.Position?.ToString());
        var fitting = placement.Fitting == default ? [] : placement.Fitting.Words();
        json.WriteArray("fitting"u8, fitting, json.WriteStringValue);
        json.WriteIfAny("placedBy"u8, placement.Influence.Word());
        WriteHints(label);
        json.WriteEndObject();
    }

    /// <summary>What a correction needs to have the label lettered as it is.</summary>
    private void WriteSetting(Label label)
    {
        var (placement, style) = (label.Placement, label.Feature.Style);
        var lines = PartMarks.AreIn(placement.Lines, style) ? PartMarks.Strip(placement.Lines) : placement.Lines;
        if (lines.Count != 1 || lines[0] != label.Feature.Text)
            json.WriteArray("lines"u8, lines, json.WriteStringValue);
        if (placement.LetterSpacing != 0)
            json.WriteRounded("spacing"u8, placement.LetterSpacing, ExactDecimals);
        if (placement.Align != TextAlign.Center)
            json.WriteString("align"u8, placement.Align == TextAlign.Left ? "left" : "right");
        json.WriteIfTrue("curved"u8, placement.Curved);
        json.WriteIfTrue("vertical"u8, Columns.IsColumn(label));
        json.WriteIfAny("font"u8, style.Font == LabelStyle.Default.Font ? null : style.Font);
        json.WriteIfAny("plate"u8, style.Role == Role.Shield ? style.ShieldColor : null);
    }

    private void WriteSpot((double X, double Y)? spot)
    {
        if (spot is var (x, y))
            json.WriteRounded("spot"u8, [x, top - y], ExactDecimals);
    }

    private void WriteNote(Lettering note)
    {
        json.WriteStartObject();
        json.WriteString("color"u8, note.Color.ToString());
        json.WriteArray("runs"u8, note.Runs, WriteRun);
        json.WriteEndObject();
    }

    private void WriteOmission(Omission omission, Dictionary<ulong, int> corrections)
    {
        json.WriteStartObject();
        WriteFeature(omission.Feature, corrections.TryGetValue(omission.Feature.Key, out var number) ? number : null);
        WriteSpot(spots.Of(omission));
        json.WriteString("color"u8, omission.Feature.Style.Color);
        WritePlace(omission.X, omission.Y);
        json.WriteNumber("size"u8, omission.Feature.Style.FontSize);
        json.WriteString("reason"u8, omission.Reason.Code());
        json.WriteStartArray("blockedBy"u8);
        foreach (var blocker in omission.BlockedBy)
        {
            if (firstLabels.TryGetValue(blocker, out var label))
                json.WriteNumberValue(label);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private void WriteFeature(FeatureCard feature, int? correction)
    {
        json.WriteString("layer"u8, feature.Layer);
        var mayBeNumber = feature is { IdIsNumber: true, Id.Length: <= LongestNumericId };
        if (mayBeNumber && long.TryParse(feature.Id, CultureInfo.InvariantCulture, out var number))
            json.WriteNumber("id"u8, number);
        else
            json.WriteString("id"u8, feature.Id);
        json.WriteIfAny("text"u8, feature.Text);
        json.WriteString("kind"u8, feature.Kind.Word());
        json.WriteNumber("priority"u8, feature.Priority ?? feature.Style.Priority);
        json.WriteIfAny("guideline"u8, feature.Style.Guideline);
        json.WriteIfAny("role"u8, feature.Style.Role.Word());
        json.WriteIfTrue("bold"u8, feature.Style.Bold);
        json.WriteIfTrue("italic"u8, feature.Style.Italic);
        json.WriteIfTrue("uppercase"u8, feature.Style.Uppercase);
        if (correction is { } entry)
            json.WriteNumber("correction"u8, entry);
    }

    private void WritePlace(double x, double y)
    {
        json.WriteRounded("x"u8, x, ExactDecimals);
        json.WriteRounded("y"u8, top - y, ExactDecimals);
    }

    private void WriteBoxes(IReadOnlyList<Box> boxes)
    {
        json.WriteStartArray("boxes"u8);
        for (var i = 0; i < boxes.Count; i++)
        {
            json.WriteStartArray();
            for (var corner = 0; corner < 4; corner++)
            {
                var (x, y) = boxes[i].Corner(corner);
                json.WriteRoundedValues([x, top - y]);
            }

            json.WriteEndArray();
        }

        json.WriteEndArray();
    }

    private void WriteRun(GlyphRun run)
    {
        var (a, b, c, d, x, y) = run.ToPicture;
        json.WriteStartArray();
        json.WriteRoundedValues([a, b, c, d], MatrixDecimals);
        json.WriteRoundedValues([x, y]);
        foreach (var glyph in run.Glyphs)
        {
            var number = glyphs.NumberOf(glyph.Outline);
            json.WriteRoundedValues([number, glyph.X, glyph.Y], decimals: 0);
        }

        json.WriteEndArray();
    }

    private void WriteHints(Label label)
    {
        json.WriteStartArray("hints"u8);
        foreach (var hint in label.Hints)
        {
            if (!double.IsFinite(hint.X + hint.Y))
                continue;
            json.WriteStartObject();
            json.WriteIfAny("source"u8, hint.Source.Word());
            WritePlace(hint.X, hint.Y);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
