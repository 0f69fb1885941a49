using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Store;

namespace MapLabel.Orchestrations.Packing;

/// <summary>Each reader takes the fields in the order in which the writer beside it puts them.</summary>
internal static class FeaturePacking
{
    public static void WriteCard(Packer to, FeatureCard card)
    {
        to.Key(card.Key);
        to.Text(card.Layer);
        to.Text(card.Id);
        to.Flag(card.IdIsNumber);
        to.OptionalText(card.Text);
        to.Byte((int)card.Kind);
        to.OptionalNumber(card.Priority);
        to.Style(card.Style);
        to.Count(card.Edition);
        to.Count(card.Correction + 1 ?? 0);
    }

    public static FeatureCard ReadCard(Unpacker from) => new()
    {
        Key = from.Key(),
        Layer = from.Text(),
        Id = from.Text(),
        IdIsNumber = from.Flag(),
        Text = from.OptionalText(),
        Kind = (FeatureKind)from.Byte(),
        Priority = from.OptionalNumber(),
        Style = from.Style(),
        Edition = from.Count(),
        Correction = from.Count() is > 0 and var place ? place - 1 : null,
    };

    /// <summary>
    /// A line, or an area that may merge. It is styled and evaluated already, so its fields stay behind.
    /// </summary>
    public static void WriteLine(Packer to, MapFeature line)
    {
        WriteCard(to, line);
        GeometryCodec.Write(to, line.Geometry);
        to.Text(line.Class);
        to.Text(line.Type);
        to.OptionalNumber(line.Importance);
        to.Number(line.Weight);
        WriteValues(to, line.Values);
        to.Optional(line.Pin, WritePin);
        to.Flag(line.Hidden);
        to.List(line.Corrections, WriteRare);
        to.Optional(line.Earlier, (to, labels) => to.List(labels, WriteEarlier));
        to.OptionalNumber(line.OmittedAtPriority);
        to.List(line.Looks, ZoomPacking.WriteLook);
    }

    public static MapFeature ReadLine(Unpacker from)
    {
        var card = ReadCard(from);
        return new MapFeature
        {
            Key = card.Key,
            Layer = card.Layer,
            Id = card.Id,
            IdIsNumber = card.IdIsNumber,
            Text = card.Text,
            Kind = card.Kind,
            Priority = card.Priority,
            Style = card.Style,
            Edition = card.Edition,
            Correction = card.Correction,
            Geometry = GeometryCodec.Read(from),
            Class = from.Text(),
            Type = from.Text(),
            Importance = from.OptionalNumber(),
            Weight = from.Number(),
            Values = ReadValues(from),
            Pin = from.Optional(ReadPin),
            Hidden = from.Flag(),
            Corrections = from.List(ReadRare<Correction>),
            Earlier = from.Optional(from => from.List(ReadEarlier)),
            OmittedAtPriority = from.OptionalNumber(),
            Looks = from.List(ZoomPacking.ReadLook),
        };
    }

    /// <summary>Most features have none, which takes one byte.</summary>
    public static void WriteValues(Packer to, FeatureValues values)
    {
        var hasAny = values is not { ShortTexts.Count: 0, Angle: 0, Elevation: null, MarkedText: null }
            || values.Confluences.Count > 0;
        to.Flag(hasAny);
        if (!hasAny)
            return;

        to.List(values.ShortTexts, (to, text) => to.Text(text));
        to.Number(values.Angle);
        to.OptionalNumber(values.Elevation);
        to.Structs<(double, double)>([.. values.Confluences]);
        to.OptionalText(values.MarkedText);
    }

    public static FeatureValues ReadValues(Unpacker from)
    {
        if (!from.Flag())
            return FeatureValues.None;

        return new FeatureValues
        {
            ShortTexts = from.List(from => from.Text()),
            Angle = from.Number(),
            Elevation = from.OptionalNumber(),
            Confluences = from.Structs<(double, double)>(),
            MarkedText = from.OptionalText(),
        };
    }

    public static void WriteUnnamed(Packer to, UnnamedFeatures unnamed)
    {
        to.Count(unnamed.Count);
        to.List(unnamed.Trim(), WriteCard);
    }

    public static UnnamedFeatures ReadUnnamed(Unpacker from)
    {
        var unnamed = new UnnamedFeatures { Count = from.Count() };
        Array.ForEach(from.List(ReadCard), unnamed.Offer);
        return unnamed;
    }

    public static void WritePin(Packer to, Pin pin)
    {
        to.Number(pin.X);
        to.Number(pin.Y);
        to.OptionalNumber(pin.Angle);
        to.Optional(pin.Setting, WriteRare);
        to.Flag(pin.SeeksSetting);
    }

    public static Pin ReadPin(Unpacker from) => new(X: from.Number(), Y: from.Number(), Angle: from.OptionalNumber())
    {
        Setting = from.Optional(ReadRare<TypeSetting>),
        SeeksSetting = from.Flag(),
    };

    public static void WriteEarlier(Packer to, EarlierLabel label)
    {
        to.Number(label.X);
        to.Number(label.Y);
        to.Number(label.Angle);
        to.Number(label.FontSize);
        to.Count((int)label.Fitting);
        to.Count(label.LineCount);
        to.Number(label.LetterSpacing);
        to.Byte((int)label.Role);
        to.Flag(label.WasPinned);
        to.Optional(label.Life, LifePacking.Write);
    }

    public static EarlierLabel ReadEarlier(Unpacker from) => new(
        X: from.Number(),
        Y: from.Number(),
        Angle: from.Number(),
        FontSize: from.Number(),
        Fitting: (Fitting)from.Count(),
        LineCount: from.Count(),
        LetterSpacing: from.Number())
    {
        Role = (Role)from.Byte(),
        WasPinned = from.Flag(),
        Life = from.Optional(LifePacking.Read),
    };

    /// <summary>What few features have goes as JSON.</summary>
    private static void WriteRare<T>(Packer to, T value)
        where T : class => Codecs.For(typeof(T)).Write(to, value);

    private static T ReadRare<T>(Unpacker from) => (T)Codecs.For(typeof(T)).Read(from);
}
