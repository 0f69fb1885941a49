using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Viewer;

/// <summary>
/// Writes JSON that may stand inside a script element, and keeps track of the commas.
/// </summary>
// Not System.Text.Json: in a new process, serialising central Helsinki's data takes 0.14 CPU
// seconds, and the whole page takes 0.03 with this.
internal sealed class JsonOutput(Utf8Output output)
{
    private bool needsComma;

    /// <summary>The output, ready for the caller to write one value.</summary>
    public Utf8Output Value()
    {
        if (needsComma)
            output.Write(',');
        needsComma = true;
        return output;
    }

    /// <param name="name">Needs no escaping.</param>
    public JsonOutput Key(ReadOnlySpan<byte> name)
    {
        Value().Write('"').Write(name).Write("\":"u8);
        needsComma = false;
        return this;
    }

    public void StartObject() => Start('{');

    public void EndObject() => End('}');

    public void StartArray() => Start('[');

    public void EndArray() => End(']');

    public void Text(string text) => Value().ScriptString(text);

    public void TextIfAny(ReadOnlySpan<byte> name, string? text)
    {
        if (text is not null)
            Key(name).Text(text);
    }

    public void Boolean(bool value) => Value().Write(value ? "true"u8 : "false"u8);

    /// <summary>A member that is left out unless it is true.</summary>
    public void Flag(ReadOnlySpan<byte> name, bool value)
    {
        if (value)
            Key(name).Boolean(true);
    }

    public void Number(double value, int decimals = 2) => Value().Number(value, decimals);

    public void ExactNumber(double value) => Value().ExactNumber(value);

    public void Numbers(ReadOnlySpan<double> values) =>
        Value().Write('[').Numbers(values, separator: ',').Write(']');

    public void Array<T>(IEnumerable<T> items, Action<T> write)
    {
        StartArray();
        foreach (var item in items)
            write(item);
        EndArray();
    }

    private void Start(char bracket)
    {
        Value().Write(bracket);
        needsComma = false;
    }

    private void End(char bracket)
    {
        output.Write(bracket);
        needsComma = true;
    }
}
