using MapLabel.Engine;

namespace MapLabel.Orchestrations.Settings;

/// <summary>One named value, read in the same way from a command line, a query, a settings file or the environment.</summary>
/// <param name="Value">The value's name in help, or null for a switch.</param>
/// <param name="Apply">Throws <see cref="FormatException"/> with what it expected.</param>
internal sealed record Setting<T>(string Name, string? Value, string Help, Func<T, string, T> Apply)
{
    public bool Repeats { get; init; }

    public string Variable => "MAPLABEL_" + Name.Replace('-', '_').ToUpperInvariant();

    /// <param name="place">Where the user wrote the text, for the message.</param>
    public T Read(T settings, string text, string place)
    {
        try
        {
            return Apply(settings, text);
        }
        catch (FormatException expected)
        {
            throw new InputException($"{place}: '{(text.Length > 80 ? text[..80] + "…" : text)}' is not {expected.Message}");
        }
    }
}

internal static class Setting
{
    public static T FromEnvironment<T>(this IEnumerable<Setting<T>> table, T settings, Func<string, string?> environment)
    {
        foreach (var setting in table)
        {
            if (environment(setting.Variable) is { Length: > 0 } text)
                settings = setting.Read(settings, text, setting.Variable);
        }

        return settings;
    }
}
