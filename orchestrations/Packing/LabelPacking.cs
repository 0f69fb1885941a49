using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Results;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Orchestrations.Packing;

/// <summary>Each reader takes the fields in the order in which the writer beside it puts them.</summary>
internal static class LabelPacking
{
    public static void WriteHint(Packer to, Hint hint)
    {
        to.Key(hint.Slot);
        to.Number(hint.X);
        to.Number(hint.Y);
        to.Byte((int)hint.Source);
    }

    public static Hint ReadHint(Unpacker from) => new(Slot: from.Key(), X: from.Number(), Y: from.Number(), (Influence)from.Byte());

    public static void WriteAnswer(Packer to, Answer answer)
    {
        to.Key(answer.Slot);
        to.Optional(answer.Placement, WritePlacement);
        to.Byte((int)answer.Reason);
        to.List(answer.Wanted, WriteBox);
        to.List(answer.Hints, WriteHint);
    }

    public static Answer ReadAnswer(Unpacker from) => new(from.Key(), from.Optional(ReadPlacement))
    {
        Reason = (OmissionReason)from.Byte(),
        Wanted = from.List(ReadBox),
        Hints = from.List(ReadHint),
    };

    public static void WriteLabel(Packer to, Label label)
    {
        FeaturePacking.WriteCard(to, label.Feature);
        WritePlacement(to, label.Placement);
        to.List(label.Hints, WriteHint);
    }

    public static Label ReadLabel(Unpacker from) => new(FeaturePacking.ReadCard(from), ReadPlacement(from), from.List(ReadHint));

    public static void WriteOmission(Packer to, Omission omission)
    {
        FeaturePacking.WriteCard(to, omission.Feature);
        to.Byte((int)omission.Reason);
        to.Number(omission.X);
        to.Number(omission.Y);
        to.List(omission.BlockedBy, FeaturePacking.WriteCard);
        to.Flag(omission.Rank is not null);
        if (omission.Rank is { } rank)
            to.Struct(rank);
    }

    public static Omission ReadOmission(Unpacker from) => new(
        Feature: FeaturePacking.ReadCard(from),
        Reason: (OmissionReason)from.Byte(),
        X: from.Number(),
        Y: from.Number(),
        BlockedBy: from.List(FeaturePacking.ReadCard))
    {
        Rank = from.Flag() ? from.Struct<Rank>() : null,
    };

    public static void WriteAccount(Packer to, PartAccount account)
    {
        to.Count(account.Labels);
        to.List(account.Verdicts, WriteVerdict);
        to.List(account.Overlaps, WriteOverlap);
        to.List(account.Keyed, WriteLabel);
        to.List(account.Covered, WriteCovered);
    }

    public static PartAccount ReadAccount(Unpacker from) =>
        new(Labels: from.Count(), from.List(ReadVerdict), from.List(ReadOverlap))
        {
            Keyed = from.List(ReadLabel),
            Covered = from.List(ReadCovered),
        };

    private static void WriteCovered(Packer to, CoveredSymbol covered)
    {
        FeaturePacking.WriteCard(to, covered.Label);
        FeaturePacking.WriteCard(to, covered.Point);
    }

    private static CoveredSymbol ReadCovered(Unpacker from) =>
        new(Label: FeaturePacking.ReadCard(from), Point: FeaturePacking.ReadCard(from));

    private static void WriteOverlap(Packer to, Overlap overlap)
    {
        WriteLabel(to, overlap.First);
        WriteLabel(to, overlap.Second);
    }

    private static Overlap ReadOverlap(Unpacker from) => new(ReadLabel(from), ReadLabel(from));

    public static void WriteVerdict(Packer to, Verdict verdict)
    {
        to.Key(verdict.Feature);
        to.Optional(verdict.Omission, WriteOmission);
        to.Key(verdict.Slot);
        to.Count(verdict.SlotsSeen);
        to.Count(verdict.Slots);
    }

    public static Verdict ReadVerdict(Unpacker from) =>
        new(Feature: from.Key(), from.Optional(ReadOmission), Slot: from.Key(), SlotsSeen: from.Count(), Slots: from.Count());

    private static void WritePlacement(Packer to, Placement placement)
    {
        to.List(placement.Lines, (to, line) => to.Text(line));
        to.Number(placement.FontSize);
        to.Number(placement.LetterSpacing);
        to.Number(placement.X);
        to.Number(placement.Y);
        to.Number(placement.Angle);
        to.List(placement.Boxes, WriteBox);
        to.Flag(placement.Curved);
        to.Byte((int)placement.Align);
        to.Optional(placement.Leader, WriteLeader);
        to.Count((int)placement.Fitting);
        to.Signed((int?)placement.Position ?? -1);
        to.Byte((int)placement.Influence);
        to.Flag(placement.IsLastResort);
    }

    private static Placement ReadPlacement(Unpacker from) => new()
    {
        Lines = from.List(from => from.Text()),
        FontSize = from.Number(),
        LetterSpacing = from.Number(),
        X = from.Number(),
        Y = from.Number(),
        Angle = from.Number(),
        Boxes = from.List(ReadBox),
        Curved = from.Flag(),
        Align = (TextAlign)from.Byte(),
        Leader = from.Optional(ReadLeader),
        Fitting = (Fitting)from.Count(),
        Position = from.Signed() is >= 0 and var position ? (Position)position : null,
        Influence = (Influence)from.Byte(),
        IsLastResort = from.Flag(),
    };

    private static void WriteLeader(Packer to, Leader leader)
    {
        to.Number(leader.FromX);
        to.Number(leader.FromY);
        to.Number(leader.ToX);
        to.Number(leader.ToY);
    }

    private static Leader ReadLeader(Unpacker from) => new(from.Number(), from.Number(), from.Number(), from.Number());

    private static void WriteBox(Packer to, Box box) => to.Struct(box);

    private static Box ReadBox(Unpacker from) => from.Struct<Box>();
}
