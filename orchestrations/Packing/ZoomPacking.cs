using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Zooms;
using MapLabel.Formats.Store;

namespace MapLabel.Orchestrations.Packing;

/// <summary>Each reader takes the fields in the order in which the writer beside it puts them.</summary>
internal static class ZoomPacking
{
    public static void WriteLook(Packer to, ZoomLook look)
    {
        to.Count(look.From);
        to.Style(look.Style);
        to.OptionalText(look.Text);
        to.Optional(look.Set, LayerTextCodec.Write);
    }

    public static ZoomLook ReadLook(Unpacker from) => new(From: from.Count(), from.Style(), from.OptionalText())
    {
        Set = from.Optional(LayerTextCodec.Read),
    };

    public static void WriteOwned(Packer to, OwnedLabel owned)
    {
        WriteLabel(to, owned.Label);
        to.List(owned.Owners, SlotPacking.WriteOwner);
        to.Count(owned.Level);
        to.Count(owned.Round);
    }

    public static OwnedLabel ReadOwned(Unpacker from) =>
        new(ReadLabel(from), from.List(SlotPacking.ReadOwner), Level: from.Count(), Round: from.Count());

    public static void WriteTile(Packer to, ZoomTile tile)
    {
        to.Text(tile.Range.ToString());
        to.Count(tile.Level);
        SlotPacking.WriteArea(to, tile.Area);
        to.Struct(tile.Known);
        to.List(tile.Own, WriteLabel);
        to.List(tile.Around, WriteLabel);
        to.List(tile.KeepOuts, WriteKeepOut);
    }

    private static void WriteKeepOut(Packer to, ZoomKeepOut zone)
    {
        GeometryCodec.Write(to, zone.Area);
        to.Count(zone.From);
        to.Count(zone.Until);
    }

    public static void WriteLabel(Packer to, ZoomLabel label)
    {
        SlotPacking.WriteSlot(to, label.Slot);
        to.List(label.Ranges, WriteActiveRange);
        to.Byte((int)label.Reason);
        to.OptionalText(label.Blocker);
        to.Optional(label.Hint, LabelPacking.WriteHint);
        to.Key(label.Root);
        to.Flag(label.IsRepeat);
    }

    public static ZoomLabel ReadLabel(Unpacker from) => new(SlotPacking.ReadSlot(from))
    {
        Ranges = from.List(ReadActiveRange),
        Reason = (OmissionReason)from.Byte(),
        Blocker = from.OptionalText(),
        Hint = from.Optional(LabelPacking.ReadHint),
        Root = from.Key(),
        IsRepeat = from.Flag(),
    };

    private static void WriteActiveRange(Packer to, ActiveRange active)
    {
        var pose = active.Pose;
        to.Count(active.From);
        to.Count(active.Until);
        to.Number(pose.X);
        to.Number(pose.Y);
        to.Count(pose.Look);
        WriteForm(to, pose.Form);
        to.Number(pose.OffsetX);
        to.Number(pose.OffsetY);
        to.Number(pose.Angle);
        to.Optional(pose.Path, WritePath);
        to.Struct(pose.Symbol);
        to.Number(pose.Margin);
        to.Signed((int?)pose.Position ?? -1);
        to.Byte((int)pose.Influence);
    }

    private static ActiveRange ReadActiveRange(Unpacker from) => new(From: from.Count(), Until: from.Count(), new Pose
    {
        X = from.Number(),
        Y = from.Number(),
        Look = from.Count(),
        Form = ReadForm(from),
        OffsetX = from.Number(),
        OffsetY = from.Number(),
        Angle = from.Number(),
        Path = from.Optional(ReadPath),
        Symbol = from.Struct<Rect>(),
        Margin = from.Number(),
        Position = from.Signed() is >= 0 and var position ? (Position)position : null,
        Influence = (Influence)from.Byte(),
    });

    private static void WriteForm(Packer to, TextForm form)
    {
        to.List(form.Lines, (to, line) => to.Text(line));
        to.Number(form.FontSize);
        to.Number(form.LetterSpacing);
        to.Number(form.Width);
        to.Number(form.Height);
        to.Count((int)form.Fitting);
    }

    private static TextForm ReadForm(Unpacker from) => new(
        Lines: from.List(from => from.Text()),
        FontSize: from.Number(),
        LetterSpacing: from.Number(),
        Width: from.Number(),
        Height: from.Number(),
        Fitting: (Fitting)from.Count());

    private static void WritePath(Packer to, AnchoredPath path)
    {
        to.Structs<(double, double)>(path.Spots);
        to.Count(path.Step);
        to.Number(path.Lift);
    }

    private static AnchoredPath ReadPath(Unpacker from) => new(from.Structs<(double, double)>(), Step: from.Count(), Lift: from.Number());
}
