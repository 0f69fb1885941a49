using System.Globalization;
using MapLabel.Engine.Settings;

namespace MapLabel.Orchestrations.Settings;

/// <summary>Parsers for <see cref="Setting{T}"/>.</summary>
internal static class Values
{
    public static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw new FormatException(text.Contains(',') ? "a number. Write it with a decimal point and no commas." : "a number.");

    public static int Whole(string text, int least, int most = int.MaxValue) => (int)Large(text, least, most);

    /// <summary>Also reads the form 2e9.</summary>
    public static long Large(string text, long least, long most = 1L << 53) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsInteger(number) && number >= least && number <= most
            ? (long)number
            : throw new FormatException(string.Create(CultureInfo.InvariantCulture, $"a whole number from {least} to {most}."));

    public static bool Switch(string text) => text.Length == 0 || Choice(text, "false", "true", "0", "1", "no", "yes") % 2 == 1;

    /// <summary>Returns the index of the name.</summary>
    public static int Choice(string text, params string[] names)
    {
        var index = Array.FindIndex(names, name => name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));
        if (index >= 0)
            return index;

        var hint = Spelling.Nearest(text, names) is { } nearest ? $" Did you mean '{nearest}'?" : "";
        throw new FormatException($"one of {string.Join(", ", names)}.{hint}");
    }

    public static string Text(string text) => string.IsNullOrWhiteSpace(text) ? throw new FormatException("a value.") : text;

    public static string[] List(string text) => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
