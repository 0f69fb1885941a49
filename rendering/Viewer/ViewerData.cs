using System.Text.Json;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Results;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Viewer;

/// <summary>Writes the picture and its reasons, in the form that Page/data.js describes.</summary>
internal sealed class ViewerData(MapResult result, Utf8JsonWriter json)
{
    public void Write()
    {
        var picture = result.Picture;
        var glyphs = new GlyphTable(picture);
        json.WriteStartObject();
        json.WriteString("title"u8, picture.Title);
        json.WriteNumber("width"u8, picture.Width);
        json.WriteNumber("height"u8, picture.Height);
        json.WriteString("background"u8, picture.Background.ToString());
        json.WriteString("credits"u8, string.Join(" · ", result.Credits));
        WriteView();
        json.WriteArray("layers"u8, picture.Ground, WriteLayer);
        WriteGlyphs(glyphs);
        new ViewerNames(result, glyphs, json).Write(picture.Labels, picture.Notes);
        WriteReasons();
        json.WriteArray("sentences"u8, result.Sentences, WriteSentence);
        new ViewerCorrections(result, json).Write();
        json.WriteEndObject();
    }

    private void WriteView()
    {
        var view = result.View;
        json.WriteStartObject("view"u8);
        json.WriteBoolean("isLonLat"u8, view is { IsLonLat: true, Projection: null });
        json.WriteBoolean("isProjected"u8, view is { IsLonLat: true, Projection: not null });
        json.WriteNumber("originX"u8, view.OriginX);
        json.WriteNumber("originY"u8, view.OriginY);
        json.WriteNumber("unitsPerPixel"u8, view.UnitsPerPixel);
        json.WriteNumber("decimals"u8, view.Decimals);
        json.WriteNumber("frameHeight"u8, result.Map.Scene.Height);
        json.WriteEndObject();
    }

    private void WriteLayer(PaintLayer layer)
    {
        var paint = layer.Paint;
        json.WriteStartObject();
        json.WriteIfAny("fill"u8, paint.Fill?.ToString());
        json.WriteIfAny("stroke"u8, paint.Stroke?.ToString());
        json.WriteRounded("width"u8, paint.Width);
        json.WriteRounded("dash"u8, paint.Dash > 0 ? [paint.Dash, paint.Gap] : []);
        json.WriteArray("shapes"u8, layer.Shapes, WriteShape);
        json.WriteStartArray("discs"u8);
        foreach (var disc in layer.Discs)
            json.WriteRoundedValues([disc.X, disc.Y, disc.Radius]);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private void WriteShape(Shape shape)
    {
        json.WriteStartObject();
        json.WriteBoolean("closed"u8, shape.Closed);
        json.WriteStartArray("parts"u8);
        foreach (var part in shape.Parts)
        {
            json.WriteStartArray();
            json.WriteRoundedValues(part);
            json.WriteEndArray();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private void WriteGlyphs(GlyphTable glyphs)
    {
        json.WriteStartArray("glyphs"u8);
        using var path = new MemoryStream();
        using var output = new Utf8Output(path);
        for (var number = 0; number < glyphs.Count; number++)
        {
            glyphs.WritePathData(number, output);
            output.Flush();
            json.WriteStringValue(path.ToArray());
            path.SetLength(0);
        }

        json.WriteEndArray();
    }

    private void WriteReasons()
    {
        json.WriteStartObject("reasons"u8);
        foreach (var reason in Enum.GetValues<OmissionReason>())
            json.WriteString(reason.Code(), reason.Explanation());
        json.WriteEndObject();
    }

    private void WriteSentence(SentenceAccount account)
    {
        json.WriteStartObject();
        json.WriteString("section"u8, account.Sentence.Section);
        json.WriteString("text"u8, account.Sentence.Text);
        json.WriteString("status"u8, account.Code);
        json.WriteIfAny("reason"u8, account.Reason);
        json.WriteArray("rules"u8, account.Rules, json.WriteStringValue);
        json.WriteNumber("features"u8, account.Count.Features);
        json.WriteNumber("labels"u8, account.Count.Labels);
        json.WriteNumber("obeyed"u8, account.Count.Obeyed);
        json.WriteArray("offenders"u8, account.Count.Offenders, WriteOffender);
        json.WriteNumber("omitted"u8, account.Count.Omitted);
        json.WriteArray("omissions"u8, account.Count.Omissions, WriteOffender);
        json.WriteEndObject();
    }

    private void WriteOffender(Offender offender)
    {
        json.WriteStartObject();
        json.WriteString("layer"u8, offender.Layer);
        json.WriteString("id"u8, offender.Id);
        json.WriteString("why"u8, offender.Why);
        json.WriteEndObject();
    }
}
