using System.Text.Json;

namespace MapLabel.Rendering.Viewer;

/// <summary>The forms in which the viewer's data stays short.</summary>
internal static class ViewerJson
{
    private const int UsualDecimals = 2;
    private const int MostPending = 1 << 16;

    public static void WriteIfAny(this Utf8JsonWriter json, ReadOnlySpan<byte> name, string? text)
    {
        if (text is not null)
            json.WriteString(name, text);
    }

    public static void WriteIfTrue(this Utf8JsonWriter json, ReadOnlySpan<byte> name, bool value)
    {
        if (value)
            json.WriteBoolean(name, true);
    }

    public static void WriteRounded(
        this Utf8JsonWriter json, ReadOnlySpan<byte> name, double value, int decimals = UsualDecimals)
    {
        json.WritePropertyName(name);
        json.WriteRoundedValues([value], decimals);
    }

    public static void WriteRounded(
        this Utf8JsonWriter json, ReadOnlySpan<byte> name, ReadOnlySpan<double> values, int decimals = UsualDecimals)
    {
        json.WriteStartArray(name);
        json.WriteRoundedValues(values, decimals);
        json.WriteEndArray();
    }

    public static void WriteRoundedValues(this Utf8JsonWriter json, ReadOnlySpan<double> values, int decimals = UsualDecimals)
    {
        foreach (var value in values)
        {
            // A whole number is written several times faster.
            var rounded = Math.Round(value, decimals);
            if (rounded == (long)rounded)
                json.WriteNumberValue((long)rounded);
            else
                json.WriteNumberValue(rounded);
        }
    }

    public static void WriteArray<T>(this Utf8JsonWriter json, ReadOnlySpan<byte> name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
            if (json.BytesPending > MostPending)
                json.Flush();
        }

        json.WriteEndArray();
    }
}
