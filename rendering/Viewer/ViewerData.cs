using System.Text;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Results;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Viewer;

/// <summary>Writes the picture and its reasons, in the form that Page/data.js describes.</summary>
internal sealed class ViewerData(MapResult result, JsonOutput json)
{
    public void Write()
    {
        var picture = result.Picture;
        var glyphs = new GlyphTable(picture);
        json.StartObject();
        json.Key("title"u8).Text(picture.Title);
        json.Key("width"u8).ExactNumber(picture.Width);
        json.Key("height"u8).ExactNumber(picture.Height);
        json.Key("background"u8).Text(picture.Background.ToString());
        json.Key("credits"u8).Text(string.Join(" · ", result.Credits));
        WriteView();
        json.Key("layers"u8).Array(picture.Ground, WriteLayer);
        WriteGlyphs(glyphs);
        new ViewerNames(result, glyphs, json).Write(picture.Labels, picture.Notes);
        WriteReasons();
        json.Key("sentences"u8).Array(result.Sentences, WriteSentence);
        new ViewerCorrections(result, json).Write();
        json.EndObject();
    }

    private void WriteView()
    {
        var view = result.View;
        json.Key("view"u8).StartObject();
        json.Key("isLonLat"u8).Boolean(view is { IsLonLat: true, Projection: null });
        json.Key("isProjected"u8).Boolean(view is { IsLonLat: true, Projection: not null });
        json.Key("originX"u8).ExactNumber(view.OriginX);
        json.Key("originY"u8).ExactNumber(view.OriginY);
        json.Key("unitsPerPixel"u8).ExactNumber(view.UnitsPerPixel);
        json.Key("decimals"u8).Number(view.Decimals);
        json.Key("frameHeight"u8).ExactNumber(result.Map.Scene.Height);
        json.EndObject();
    }

    private void WriteLayer(PaintLayer layer)
    {
        var paint = layer.Paint;
        json.StartObject();
        json.TextIfAny("fill"u8, paint.Fill?.ToString());
        json.TextIfAny("stroke"u8, paint.Stroke?.ToString());
        json.Key("width"u8).Number(paint.Width);
        json.Key("dash"u8).Numbers(paint.Dash > 0 ? [paint.Dash, paint.Gap] : []);
        json.Key("shapes"u8).Array(layer.Shapes, WriteShape);
        json.Key("discs"u8).StartArray();
        foreach (var disc in layer.Discs)
            json.Value().Numbers([disc.X, disc.Y, disc.Radius], separator: ',');
        json.EndArray();
        json.EndObject();
    }

    private void WriteShape(Shape shape)
    {
        json.StartObject();
        json.Key("closed"u8).Boolean(shape.Closed);
        json.Key("parts"u8).StartArray();
        foreach (var part in shape.Parts)
            json.Numbers(part);
        json.EndArray();
        json.EndObject();
    }

    private void WriteGlyphs(GlyphTable glyphs)
    {
        json.Key("glyphs"u8).StartArray();
        for (var number = 0; number < glyphs.Count; number++)
        {
            var output = json.Value().Write('"');
            glyphs.WritePathData(number, output);
            output.Write('"');
        }

        json.EndArray();
    }

    private void WriteReasons()
    {
        json.Key("reasons"u8).StartObject();
        foreach (var reason in Enum.GetValues<OmissionReason>())
            json.Key(Encoding.ASCII.GetBytes(reason.Code())).Text(reason.Explanation());
        json.EndObject();
    }

    private void WriteSentence(SentenceAccount account)
    {
        json.StartObject();
        json.Key("section"u8).Text(account.Sentence.Section);
        json.Key("text"u8).Text(account.Sentence.Text);
        json.Key("status"u8).Text(account.Code);
        json.TextIfAny("reason"u8, account.Reason);
        json.Key("rules"u8).Array(account.Rules, json.Text);
        json.Key("features"u8).ExactNumber(account.Count.Features);
        json.Key("labels"u8).ExactNumber(account.Count.Labels);
        json.Key("obeyed"u8).ExactNumber(account.Count.Obeyed);
        json.Key("offenders"u8).Array(account.Count.Offenders, WriteOffender);
        json.Key("omitted"u8).ExactNumber(account.Count.Omitted);
        json.Key("omissions"u8).Array(account.Count.Omissions, WriteOffender);
        json.EndObject();
    }

    private void WriteOffender(Offender offender)
    {
        json.StartObject();
        json.Key("layer"u8).Text(offender.Layer);
        json.Key("id"u8).Text(offender.Id);
        json.Key("why"u8).Text(offender.Why);
        json.EndObject();
    }
}
