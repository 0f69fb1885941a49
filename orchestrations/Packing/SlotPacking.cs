using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;
using MapLabel.Formats.Store;

namespace MapLabel.Orchestrations.Packing;

/// <summary>Each reader takes the fields in the order in which the writer beside it puts them.</summary>
internal static class SlotPacking
{
    public static void WriteSlot(Packer to, Slot slot)
    {
        to.Key(slot.Key);
        to.Byte((int)slot.Kind);
        GeometryCodec.Write(to, slot.Geometry);
        to.Text(slot.MarkedText);
        to.Style(slot.Style);
        to.Text(slot.Class);
        to.Text(slot.Type);
        to.Struct(slot.Rank);
        to.Number(slot.Weight);
        to.Flag(slot.SymbolYields);
        to.Number(slot.X);
        to.Number(slot.Y);
        to.Struct(slot.Reach);
        to.Number(slot.Width);
        to.Number(slot.Height);
        to.Flag(slot.FixedSize);
        FeaturePacking.WriteValues(to, slot.Values);
        to.Flag(slot.IsOverLimit);
        to.Flag(slot.IsDeepInHeap);
        to.Optional(slot.Pin, FeaturePacking.WritePin);
        to.Flag(slot.HasRoomToChoose);
        to.Flag(slot.WasInEarlierResult);
        to.Optional(slot.Earlier, FeaturePacking.WriteEarlier);
        to.List(slot.Looks, ZoomPacking.WriteLook);
        to.Count(slot.Edition);
        to.Flag(slot.Root is not null);
        if (slot.Root is { } root)
            to.Key(root);
    }

    public static Slot ReadSlot(Unpacker from) => new()
    {
        Key = from.Key(),
        Kind = (FeatureKind)from.Byte(),
        Geometry = GeometryCodec.Read(from),
        Text = from.Text(),
        Style = from.Style(),
        Class = from.Text(),
        Type = from.Text(),
        Rank = from.Struct<Rank>(),
        Weight = from.Number(),
        SymbolYields = from.Flag(),
        X = from.Number(),
        Y = from.Number(),
        Reach = from.Struct<Rect>(),
        Width = from.Number(),
        Height = from.Number(),
        FixedSize = from.Flag(),
        Values = FeaturePacking.ReadValues(from),
        IsOverLimit = from.Flag(),
        IsDeepInHeap = from.Flag(),
        Pin = from.Optional(FeaturePacking.ReadPin),
        HasRoomToChoose = from.Flag(),
        WasInEarlierResult = from.Flag(),
        Earlier = from.Optional(FeaturePacking.ReadEarlier),
        Looks = from.List(ZoomPacking.ReadLook),
        Edition = from.Count(),
        Root = from.Flag() ? from.Key() : null,
    };

    public static void WriteOwned(Packer to, OwnedSlot owned)
    {
        WriteSlot(to, owned.Slot);
        to.List(owned.Owners, WriteOwner);
    }

    public static OwnedSlot ReadOwned(Unpacker from) => new(ReadSlot(from), from.List(ReadOwner));

    public static void WriteSolved(Packer to, SolvedSlot solved)
    {
        WriteSlot(to, solved.Slot);
        to.List(solved.Owners, WriteOwner);
        LabelPacking.WriteAnswer(to, solved.Answer);
    }

    public static SolvedSlot ReadSolved(Unpacker from) => new(ReadSlot(from), from.List(ReadOwner), LabelPacking.ReadAnswer(from));

    /// <summary>Obstacles go field by field, since the padding within a struct may hold anything.</summary>
    public static void WriteArea(Packer to, WorkArea area)
    {
        to.Text(area.Name);
        to.Struct(area.Frame);
        to.Text(area.Options.ToString());
        to.List(area.Slots, WriteSlot);
        to.List(area.Symbols, WriteSymbol);
        to.List(area.Barriers, WriteBarrier);
        to.List(area.KeepOuts, WriteKeepOut);
        to.List(area.Related, WriteRelated);
    }

    private static void WriteRelated(Packer to, RelatedFeatures related)
    {
        to.Text(related.Others);
        to.Flag(related.IsRestSea);
        to.Flag(related.HaveCoasts);
        to.List(related.Shapes, WriteRelatedShape);
    }

    private static void WriteRelatedShape(Packer to, RelatedShape shape)
    {
        GeometryCodec.Write(to, shape.Geometry);
        to.Struct(shape.Name);
        to.Flag(shape.IsLand);
    }

    private static void WriteKeepOut(Packer to, KeepOut zone)
    {
        GeometryCodec.Write(to, zone.Area);
        to.Flag(zone.HidesPoints);
    }

    private static void WriteSymbol(Packer to, Symbol symbol)
    {
        to.Number(symbol.X);
        to.Number(symbol.Y);
        to.Number(symbol.Radius);
        to.Flag(symbol.Named);
        to.Number(symbol.Width);
        to.Number(symbol.Height);
        to.Struct(symbol.Rank);
        to.Byte((int)symbol.Rule);
    }

    private static void WriteBarrier(Packer to, BarrierSegment barrier)
    {
        to.Struct(new Rect(barrier.X0, barrier.Y0, barrier.X1, barrier.Y1));
        to.Struct(barrier.Weight);
        to.Flag(barrier.Divides);
        to.Struct(barrier.Name);
        to.Flag(barrier.IsStreet);
        to.OptionalNumber(barrier.Elevation);
    }

    public static void WriteOwner(Packer to, Owner owner)
    {
        FeaturePacking.WriteCard(to, owner.Feature);
        to.Count(owner.Slots);
        to.List(owner.Pieces, (to, piece) => to.Structs<(double, double)>(piece));
    }

    public static Owner ReadOwner(Unpacker from) => new(
        Feature: FeaturePacking.ReadCard(from),
        Slots: from.Count(),
        Pieces: from.List(from => from.Structs<(double, double)>()));
}
