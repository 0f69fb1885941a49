using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;

namespace MapLabel.Advisors.Guidelines.Compiling;

/// <summary>Says how a class is set before any rule, as far as a rule may have to undo that.</summary>
internal static class UsualLook
{
    public static string Of(LabelStyle style, FeatureKind kind)
    {
        string?[] traits =
        [
            FormattableString.Invariant($"{style.FontSize:0.#} px"),
            style.Color,
            style.Bold ? "bold" : null,
            style.Italic ? "italic" : null,
            style.Uppercase ? "capitals" : null,
            style.LetterSpacing > 0 ? "spaced" : null,
            kind == FeatureKind.Area && style.Spread ? "spread" : null,
            kind == FeatureKind.Point && style.SymbolRadius == 0 ? "no symbol" : null,
            kind == FeatureKind.Line && style.Shield is not null ? "a shield" : null,
            kind == FeatureKind.Line ? $"lineSides {Listed(style.LineSides)}" : null,
            $"fitting {(style.Fitting.Count == 0 ? "none" : Listed(style.Fitting))}",
            FormattableString.Invariant($"priority {style.Priority}"),
        ];
        return string.Join(", ", traits.OfType<string>());
    }

    private static string Listed<T>(IEnumerable<T> items) => string.Join('/', items).ToLowerInvariant();
}
