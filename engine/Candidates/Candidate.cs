using System.Runtime.CompilerServices;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Candidates;

/// <summary>One way to label a slot.</summary>
internal struct Candidate(in Footprint footprint, TextForm form)
{
    /// <summary>A slot has no more candidates than this, so that a set of them is one machine word.</summary>
    public const int MostPerSlot = 64;

    /// <summary>Labels in their first form cost up to this, by their position.</summary>
    public const float WorstFirstFormCost = 0.36f;

    /// <summary>
    /// Later forms cost from this up to 0.95, each in a range of its own, so fitting comes only when needed and in order.
    /// </summary>
    public const float FittedCost = 0.5f;

    /// <summary>
    /// Breaking the style's preferences concedes up to this, by their weight. Later forms concede more.
    /// </summary>
    public const byte MostForPreferences = 100;

    public Footprint Footprint = footprint;
    public TextForm Form = form;
    public float Cost;
    /// <summary>
    /// Zero if it gives up nothing. Then come the preferences that it breaks, and each later form that gives up size,
    /// spelling or closeness.
    /// </summary>
    public byte Concession;
    /// <summary>It covers a symbol that stays drawn, or could be taken for that symbol's name.</summary>
    public bool IsLastResort;

    /// <summary>Its place in the style's order of positions or line sides, from zero.</summary>
    public byte Choice;

    public Position? Position;
    public Influence Influence;

    /// <summary>The footprint's parts are the text and its leader, not glyph clusters.</summary>
    public bool HasLeader;

    /// <summary>The straight text's box, or the middle cluster of curved text.</summary>
    public readonly Box Middle => Footprint.Parts is not { } parts ? Footprint.Hull : parts[HasLeader ? 0 : parts.Length / 2];

    /// <summary>The footprint without its leader.</summary>
    public readonly Footprint Text => HasLeader ? new Footprint(Middle) : Footprint;

    public readonly double Angle => (HasLeader ? Middle : Footprint.Hull).Degrees();

    public static Candidate Of(Placement placement) =>
        new(Footprint.Of(placement), new(placement.Lines, placement.FontSize, placement.LetterSpacing, 0, 0, placement.Fitting))
        {
            Cost = placement.Fitting == Fitting.None ? WorstFirstFormCost / 2 : FittedCost,
            Concession = placement.HasConceded ? byte.MaxValue : (byte)0,
            IsLastResort = placement.IsLastResort,
            Position = placement.Position,
            Influence = placement.Influence,
            HasLeader = placement.Leader is not null,
        };

    /// <summary>Makes it a new level box, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetLevel(double x, double y, TextForm text, Position position)
    {
        this = default;
        Footprint = new Footprint(new Box(x, y, text.Width, text.Height));
        Form = text;
        Position = position;
    }

    public readonly Placement ToPlacement()
    {
        var (middle, curved) = (Middle, Footprint.Parts is not null && !HasLeader);
        return new()
        {
            Lines = Form.Lines,
            FontSize = Form.FontSize,
            LetterSpacing = Form.LetterSpacing,
            X = middle.X,
            Y = middle.Y,
            Angle = Angle,
            Boxes = curved ? Footprint.Parts! : new[] { middle },
            Curved = curved,
            Align = Position switch
            {
                Styles.Position.TR or Styles.Position.R or Styles.Position.BR => TextAlign.Left,
                Styles.Position.TL or Styles.Position.L or Styles.Position.BL => TextAlign.Right,
                _ => TextAlign.Center,
            },
            Leader = HasLeader ? LeaderOf(Footprint.Parts![1]) : null,
            Fitting = Form.Fitting,
            Position = Position,
            Influence = Influence,
            IsLastResort = IsLastResort,
        };
    }

    private static Leader LeaderOf(in Box segment)
    {
        var (from, to) = (segment.Corner(0), segment.Corner(1));
        return new(from.X, from.Y, to.X, to.Y);
    }
}
