using System.Globalization;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Viewer;

/// <summary>Writes the viewer's labels, and the names that were left out.</summary>
internal sealed class ViewerNames(MapResult result, GlyphTable glyphs, JsonOutput json)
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
        json.Key("notes"u8).Array(notes, WriteNote);
        json.Key("labels"u8).StartArray();
        for (var i = 0; i < map.Labels.Count; i++)
        {
            firstLabels.TryAdd(map.Labels[i].Feature, i);
            WriteLabel(map.Labels[i], letterings[i]);
        }

        json.EndArray();
        var unplaced = map.Omissions.Where(omission => omission.Reason != OmissionReason.Merged);
        var withoutLabel = CorrectionsWithoutLabel();
        json.Key("unplaced"u8).Array(unplaced, omission => WriteOmission(omission, withoutLabel));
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
        json.StartObject();
        WriteFeature(label.Feature, label.Feature.Correction);
        WriteSpot(spots.Near(label));
        WriteSetting(label);
        WritePlace(placement.X, placement.Y);
        json.Key("angle"u8).Number(placement.Angle, ExactDecimals);
        json.Key("size"u8).Number(placement.FontSize, ExactDecimals);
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

    /// <summary>What a correction needs to have the label lettered as it is.</summary>
    private void WriteSetting(Label label)
    {
        var (placement, style) = (label.Placement, label.Feature.Style);
        var lines = PartMarks.AreIn(placement.Lines, style) ? PartMarks.Strip(placement.Lines) : placement.Lines;
        if (lines.Count != 1 || lines[0] != label.Feature.Text)
            json.Key("lines"u8).Array(lines, json.Text);
        if (placement.LetterSpacing != 0)
            json.Key("spacing"u8).Number(placement.LetterSpacing, ExactDecimals);
        if (placement.Align != TextAlign.Center)
            json.Key("align"u8).Text(placement.Align == TextAlign.Left ? "left" : "right");
        json.Flag("curved"u8, placement.Curved);
        json.Flag("vertical"u8, Columns.IsColumn(label));
        json.TextIfAny("font"u8, style.Font == LabelStyle.Default.Font ? null : style.Font);
        json.TextIfAny("plate"u8, style.Role == Role.Shield ? style.ShieldColor : null);
    }

    private void WriteSpot((double X, double Y)? spot)
    {
        if (spot is var (x, y))
            json.Key("spot"u8).Value().Write('[').Numbers([x, top - y], separator: ',', ExactDecimals).Write(']');
    }

    private void WriteNote(Lettering note)
    {
        json.StartObject();
        json.Key("color"u8).Text(note.Color.ToString());
        json.Key("runs"u8).Array(note.Runs, WriteRun);
        json.EndObject();
    }

    private void WriteOmission(Omission omission, Dictionary<ulong, int> corrections)
    {
        json.StartObject();
        WriteFeature(omission.Feature, corrections.TryGetValue(omission.Feature.Key, out var number) ? number : null);
        WriteSpot(spots.Of(omission));
        json.Key("color"u8).Text(omission.Feature.Style.Color);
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

    private void WriteFeature(FeatureCard feature, int? correction)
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
        json.TextIfAny("role"u8, feature.Style.Role.Word());
        json.Flag("bold"u8, feature.Style.Bold);
        json.Flag("italic"u8, feature.Style.Italic);
        json.Flag("uppercase"u8, feature.Style.Uppercase);
        if (correction is { } entry)
            json.Key("correction"u8).Number(entry, decimals: 0);
    }

    private void WritePlace(double x, double y)
    {
        json.Key("x"u8).Number(x, ExactDecimals);
        json.Key("y"u8).Number(top - y, ExactDecimals);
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
