using MapLabel.Engine;
using MapLabel.Engine.Icons;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Formats.Projection;

namespace MapLabel.Rendering.Results;

/// <summary>Streams labels.geojson, one label a line. Properties that do not apply to a label are left out.</summary>
internal sealed class LabelsGeoJson(MapView view, FontLibrary fonts, Utf8Output json)
{
    public const int FormatVersion = 1;

    private readonly int decimals = view.Decimals;
    private readonly Dictionary<LabelStyle, string> families = new(ReferenceEqualityComparer.Instance);

    /// <summary>Some labels' lines, each led by a comma and a line break.</summary>
    /// <param name="page">In a series, the number of the page that they stand on.</param>
    public static byte[] PartOf(IEnumerable<Label> labels, MapView view, FontLibrary fonts, int? page = null) =>
        Spares.Written(part =>
        {
            using var json = new Utf8Output(part);
            var writer = new LabelsGeoJson(view, fonts, json);
            foreach (var label in labels)
                writer.Write(label, page);
        });

    public static async Task JoinAsync(IAsyncEnumerable<byte[]> parts, MapView view, Stream output)
    {
        using var json = new Utf8Output(output);
        json.Write("{\"type\":\"FeatureCollection\",\"formatVersion\":"u8).Number(FormatVersion);
        if (view.GeoJsonCrsName is { } crs)
            json.Write(",\"crs\":{\"type\":\"name\",\"properties\":{\"name\":"u8).JsonString(crs).Write("}}"u8);
        json.Write(",\"features\":["u8);

        await json.WriteJoinedAsync(parts);

        json.Write("\n]}\n"u8);
    }

    private void Write(Label label, int? page)
    {
        json.Write(",\n{\"type\":\"Feature\",\"properties\":{"u8);
        WriteIdentity(label.Feature);
        if (page is { } number)
            json.Write(",\"page\":"u8).Number(number);
        WritePlace(label.Placement);
        if (Columns.IsColumn(label))
            json.Write(",\"vertical\":true"u8);
        WriteType(label.Feature, label.Placement);
        WriteCauses(label);
        WriteFootprint(label.Placement);
    }

    private void WriteIdentity(FeatureCard feature)
    {
        json.Write("\"feature_id\":"u8);
        if (feature.IdIsNumber)
            json.Write(feature.Id);
        else
            json.JsonString(feature.Id);
        json.Write(",\"layer\":"u8).JsonString(feature.Layer).Write(",\"text\":"u8).JsonString(feature.Text ?? "");
        json.Write(",\"kind\":"u8).JsonString(feature.Kind.Word());
        if (feature.Style.Role.Word() is { } role)
            json.Write(",\"role\":"u8).JsonString(role);
        if (feature.Style.Role == Role.Shield)
            json.Write(",\"shield_color\":"u8).JsonString(feature.Style.ShieldColor);
        if (feature is { Kind: FeatureKind.Point, Style: { Icon: { } icon, IconBox: { } box } })
        {
            json.Write(",\"icon\":"u8).JsonString(Icon.IsSvg(icon) ? "svg" : icon);
            json.Write(",\"icon_size\":["u8).Numbers([box.Width, box.Height], separator: ',').Write(']');
        }
    }

    private void WritePlace(Placement placement)
    {
        var (x, y) = view.ToOutput(placement.X, placement.Y);
        json.Write(",\"x\":"u8).Number(x, decimals).Write(",\"y\":"u8).Number(y, decimals);
        json.Write(",\"angle\":"u8).Number(placement.Angle, 3);
        if (placement.Position is { } position)
            json.Write(",\"position\":"u8).JsonString(position.ToString());
        if (placement.Leader is { } leader)
        {
            json.Write(",\"leader\":["u8);
            WritePair(leader.FromX, leader.FromY, placement).Write(',');
            WritePair(leader.ToX, leader.ToY, placement).Write(']');
        }
    }

    private void WriteType(FeatureCard feature, Placement placement)
    {
        var style = feature.Style;
        if (!families.TryGetValue(style, out var family))
            families[style] = family = fonts.For(style).Primary.Family;
        json.Write(",\"font_size\":"u8).Number(placement.FontSize, 3).Write(",\"font\":"u8).JsonString(family);
        json.Write(style.Bold ? ",\"bold\":true"u8 : default).Write(style.Italic ? ",\"italic\":true"u8 : default);
        json.Write(",\"color\":"u8).JsonString(style.Color);
        if (style.HaloColor != LabelStyle.Default.HaloColor)
            json.Write(",\"halo_color\":"u8).JsonString(style.HaloColor);
        if (style.HaloWidth != LabelStyle.Default.HaloWidth)
            json.Write(",\"halo_width\":"u8).Number(style.HaloWidth, 3);
        if (placement.LetterSpacing != 0)
            json.Write(",\"letter_spacing\":"u8).Number(placement.LetterSpacing, 3);
        var isMixed = PartMarks.AreIn(placement.Lines, style);
        var lines = isMixed ? PartMarks.Strip(placement.Lines) : placement.Lines;
        if (lines.Count != 1 || lines[0] != feature.Text)
            WriteWords(",\"lines\":["u8, lines);
        if (isMixed)
            WriteParts(style, placement);
        if (placement.Lines.Count > 1)
        {
            json.Write(",\"line_height\":"u8).Number(placement.Boxes[0].Height / placement.Lines.Count, 3);
            json.Write(",\"align\":"u8).JsonString(placement.Align.ToString().ToLowerInvariant());
        }
    }

    private void WriteParts(LabelStyle style, Placement placement)
    {
        var typesetter = fonts.For(style);
        var isFirst = true;
        foreach (var (number, line) in placement.Lines.Index())
        {
            foreach (var (text, part) in PartMarks.Split(line))
            {
                var type = PartType.Of(style, part);
                json.Write(isFirst ? ",\"parts\":["u8 : ","u8);
                json.Write("{\"text\":"u8).JsonString(text).Write(",\"line\":"u8).Number(number);
                json.Write(",\"font_size\":"u8).Number(placement.FontSize * type.Scale, 3);
                json.Write(",\"font\":"u8).JsonString(typesetter.Of(part).Primary.Family);
                json.Write(",\"bold\":"u8).Write(type.Bold ?? style.Bold ? "true"u8 : "false"u8);
                json.Write(",\"italic\":"u8).Write(type.Italic ?? style.Italic ? "true"u8 : "false"u8);
                json.Write(",\"color\":"u8).JsonString(type.Color ?? style.Color).Write('}');
                isFirst = false;
            }
        }

        json.Write(']');
    }

    private void WriteCauses(Label label)
    {
        var placement = label.Placement;
        if (placement.Fitting != Fitting.None)
            WriteWords(",\"fitting\":["u8, placement.Fitting.Words());
        if (placement.Fitting.HasFlag(Fitting.Key))
            json.Write(",\"key\":"u8).Write(placement.Lines[0]);
        if (label.Feature.Style.Guideline is { } guideline)
            json.Write(",\"guideline\":"u8).JsonString(guideline);
        if (placement.Influence.Word() is { } cause)
            json.Write(",\"placed_by\":"u8).JsonString(cause);
        if (label.Feature.Correction is { } correction)
            json.Write(",\"correction\":"u8).Number(correction, decimals: 0);
        if (label.Hints.Count > 0)
        {
            WriteHint(label, Influence.Proposal, "proposal");
            WriteHint(label, Influence.AreaNetwork, "area_hint");
        }
    }

    private void WriteHint(Label label, Influence source, string name)
    {
        if (label.Hints.FirstOrDefault(hint => hint.Source == source) is not { } given || !double.IsFinite(given.X + given.Y))
            return;
        json.Write($",\"{name}\":[");
        WritePair(given.X, given.Y, label.Placement).Write($"],\"{name}_followed\":");
        json.Write(label.Placement.Influence == source ? "true"u8 : "false"u8);
    }

    private void WriteWords(ReadOnlySpan<byte> opening, IEnumerable<string> words)
    {
        var first = true;
        json.Write(opening);
        foreach (var word in words)
        {
            json.Write(first ? default : ","u8).JsonString(word);
            first = false;
        }

        json.Write(']');
    }

    private void WriteFootprint(Placement placement)
    {
        var multiple = placement.Curved || placement.Boxes.Count > 1;
        json.Write("},\"geometry\":{\"type\":"u8)
            .Write(multiple ? "\"MultiPolygon\",\"coordinates\":["u8 : "\"Polygon\",\"coordinates\":"u8);
        for (var i = 0; i < placement.Boxes.Count; i++)
        {
            var box = placement.Boxes[i];
            json.Write(i == 0 ? "[[["u8 : ",[[["u8);
            for (var corner = 0; corner <= 4; corner++)
            {
                var (x, y) = box.Corner(corner % 4);
                WritePair(x, y, placement).Write(corner < 4 ? "],["u8 : "]]]"u8);
            }
        }

        json.Write(multiple ? "]}}"u8 : "}}"u8);
    }

    private Utf8Output WritePair(double pixelX, double pixelY, Placement label)
    {
        var (x, y) = view.ToOutput(pixelX, pixelY, label.X);
        return json.Number(x, decimals).Write(',').Number(y, decimals);
    }
}
