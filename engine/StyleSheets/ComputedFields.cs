using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace MapLabel.Engine.StyleSheets;

/// <summary>
/// A feature's fields, and the texts that expressions gave it. Its style reads those through a template like any other
/// field, so one style serves all features however their texts differ.
/// </summary>
internal sealed class ComputedFields(IReadOnlyDictionary<string, object> own) : IReadOnlyDictionary<string, object>
{
    private readonly Dictionary<string, object> computed = [];

    /// <summary>The label's text with the marks of its parts. It is no field, so no data can stand in for it.</summary>
    public string? MarkedText { get; set; }

    public int Count => Keys.Count();

    public IEnumerable<string> Keys => this.Select(pair => pair.Key);

    public IEnumerable<object> Values => this.Select(pair => pair.Value);

    public object this[string key] => computed.GetValueOrDefault(key) ?? own[key];

    public static string NameFor(StyleKey key) => $"={key.Name}";

    public void Set(string name, string text) => computed[name] = text;

    public bool ContainsKey(string key) => TryGetValue(key, out _);

    public bool TryGetValue(string key, [MaybeNullWhen(false)] out object value) =>
        computed.TryGetValue(key, out value) || own.TryGetValue(key, out value);

    public IEnumerator<KeyValuePair<string, object>> GetEnumerator() =>
        own.Where(pair => !computed.ContainsKey(pair.Key)).Concat(computed).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
