using MapLabel.Engine.Styles;

namespace MapLabel.Engine.StyleSheets;

/// <summary>The manual has one table for each of these.</summary>
internal enum StyleTopic { Lettering, AnyLabel, Points, Lines, Areas, Others, Feature }

/// <summary>One row of <see cref="StyleKeys"/>. Its default is its property's.</summary>
/// <param name="Set">Takes what <paramref name="Value"/> has read.</param>
/// <param name="Meaning">
/// Said in the JSON Schema and to a language model. Answers are stored under a hash of the prompt, so new words here
/// make users pay for them again.
/// </param>
internal sealed record StyleKey(
    StyleTopic Topic,
    string Name,
    StyleValue Value,
    Func<LabelStyle, object?, LabelStyle> Set,
    string Meaning)
{
    /// <summary>Whether it is among the few keys that a model too small to write rules is asked for.</summary>
    public bool IsOpenToModel { get; private init; }

    /// <summary>Whether its value is a template that can label a feature without a name.</summary>
    public bool GivesText { get; init; }

    /// <summary>Whether it says where a label stands.</summary>
    public bool PlacesLabel { get; private init; }

    /// <summary>Whether its value adds to that of earlier rules, rather than taking its place.</summary>
    public bool Accumulates { get; private init; }

    /// <summary>The numbers that a model may give, which may be fewer than a person may.</summary>
    public NumberRange? ModelRange { get; private init; }

    /// <summary>The manual's words for a default that is null, empty or worked out later.</summary>
    public FormattableString? Unset { get; private init; }

    /// <summary>What the manual says in place of the meaning, in Markdown.</summary>
    public string? ManualText { get; private init; }

    public StyleKey ForModel() => this with { IsOpenToModel = true, ModelRange = Value.Range };

    public StyleKey ForModel(double least, double most) =>
        this with { IsOpenToModel = true, ModelRange = new(least, most) };

    public StyleKey Placing() => this with { PlacesLabel = true };

    public StyleKey Accumulating() => this with { Accumulates = true };

    public StyleKey WhenUnset(FormattableString words) => this with { Unset = words };

    public StyleKey InManual(string text) => this with { ManualText = text };
}
