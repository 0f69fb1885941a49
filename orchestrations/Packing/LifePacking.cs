using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;

namespace MapLabel.Orchestrations.Packing;

/// <summary>Each reader takes the fields in the order in which the writer beside it puts them.</summary>
internal static class LifePacking
{
    public static void Write(Packer to, EarlierLife life)
    {
        to.Count(life.First);
        to.List(life.Stages, WriteStage);
        to.Count(life.Edition);
        to.Number(life.Priority);
        to.Flag(life.IsRepeat);
        to.OptionalText(life.Waited);
        to.OptionalText(life.WaitedFor);
        to.Count(life.Correction + 1 ?? 0);
    }

    public static EarlierLife Read(Unpacker from) => new(First: from.Count(), Stages: from.List(ReadStage))
    {
        Edition = from.Count(),
        Priority = from.Number(),
        IsRepeat = from.Flag(),
        Waited = from.OptionalText(),
        WaitedFor = from.OptionalText(),
        Correction = from.Count() is > 0 and var place ? place - 1 : null,
    };

    private static void WriteStage(Packer to, EarlierStage stage)
    {
        to.Count(stage.From);
        WriteSpot(to, stage.Anchor);
        to.Number(stage.Angle);
        to.Number(stage.Along);
        to.Number(stage.Up);
        WriteSetting(to, stage.Setting);
        to.Signed((int?)stage.Position ?? -1);
        to.List(stage.Curve, WriteSpot);
    }

    private static EarlierStage ReadStage(Unpacker from) => new(
        From: from.Count(),
        Anchor: ReadSpot(from),
        Angle: from.Number(),
        Along: from.Number(),
        Up: from.Number(),
        Setting: ReadSetting(from))
    {
        Position = from.Signed() is >= 0 and var position ? (Position)position : null,
        Curve = from.List(ReadSpot),
    };

    private static void WriteSetting(Packer to, TypeSetting setting)
    {
        to.List(setting.Lines, (to, line) => to.Text(line));
        to.Number(setting.FontSize);
        to.Number(setting.LetterSpacing);
        to.Count((int)setting.Fitting);
        to.Byte((int)setting.Align);
        to.Flag(setting.HasLeader);
        to.List(setting.Curve, WriteBend);
    }

    private static TypeSetting ReadSetting(Unpacker from) => new(
        Lines: from.List(from => from.Text()),
        FontSize: from.Number(),
        LetterSpacing: from.Number(),
        Fitting: (Fitting)from.Count())
    {
        Align = (TextAlign)from.Byte(),
        HasLeader = from.Flag(),
        Curve = from.List(from => new Bend(Along: from.Number(), Up: from.Number(), Degrees: from.Number())),
    };

    private static void WriteBend(Packer to, Bend bend)
    {
        to.Number(bend.Along);
        to.Number(bend.Up);
        to.Number(bend.Degrees);
    }

    private static void WriteSpot(Packer to, Spot spot)
    {
        to.Number(spot.X);
        to.Number(spot.Y);
    }

    private static Spot ReadSpot(Unpacker from) => new(X: from.Number(), Y: from.Number());
}
