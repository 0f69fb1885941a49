using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using MapLabel.Engine.Styles;

namespace MapLabel.Orchestrations.Blobs;

/// <summary>
/// The engine's records as bytes: four of signature, one of version, then gzipped JSON with geometry as WKB. It follows
/// the records' properties, so a new one needs no code here, and reads as its default from an older blob.
/// </summary>
internal static class PackedFormat
{
    private const byte Version = 1;

    private static readonly JsonSerializerOptions Plain = new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter(), new GeometryConverter(), new FieldsConverter() },
    };

    private static readonly JsonSerializerOptions Interning = new(Plain) { Converters = { new StyleConverter() } };

    // The serialiser gives converters no state of their own, and each blob is read or written on one thread.
    [ThreadStatic]
    private static StyleTable? styles;

    private static ReadOnlySpan<byte> Signature => "MLBL"u8;

    public static void Write<T>(Stream stream, T value)
    {
        stream.Write([.. Signature, Version]);
        using var packed = new GZipStream(stream, CompressionLevel.Fastest, leaveOpen: true);
        using var table = styles = new StyleTable();
        JsonSerializer.Serialize(packed, value, Interning);
    }

    /// <exception cref="InvalidDataException">The bytes are not of this format, or of a newer version.</exception>
    public static T Read<T>(Stream stream, string name)
    {
        Span<byte> header = stackalloc byte[Signature.Length + 1];
        if (stream.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) < header.Length || !header.StartsWith(Signature))
            throw new InvalidDataException($"{name} was not written by MapLabel.");
        StoredVersion.Check(name, header[^1], Version);

        using var packed = new GZipStream(stream, CompressionMode.Decompress, leaveOpen: true);
        using var table = styles = new StyleTable();
        return JsonSerializer.Deserialize<T>(packed, Interning)!;
    }

    public static string Hash(object[] values)
    {
        using var sha = SHA256.Create();
        using (var hashing = new CryptoStream(Stream.Null, sha, CryptoStreamMode.Write))
        using (styles = new StyleTable())
            JsonSerializer.Serialize(hashing, values, Interning);
        return Convert.ToHexStringLower(sha.Hash!);
    }

    private sealed class StyleTable : IDisposable
    {
        public Dictionary<LabelStyle, int> Written { get; } = new(ReferenceEqualityComparer.Instance);

        public List<LabelStyle> Read { get; } = [];

        public void Dispose() => styles = null;
    }

    /// <summary>A style is written whole once, and after that as its number, so that features share instances again.</summary>
    private sealed class StyleConverter : JsonConverter<LabelStyle>
    {
        public override LabelStyle Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            if (reader.TokenType == JsonTokenType.Number)
                return styles!.Read[reader.GetInt32()];

            styles!.Read.Add(JsonSerializer.Deserialize<LabelStyle>(ref reader, Plain)!);
            return styles.Read[^1];
        }

        public override void Write(Utf8JsonWriter writer, LabelStyle value, JsonSerializerOptions options)
        {
            if (styles!.Written.TryAdd(value, styles.Written.Count))
                JsonSerializer.Serialize(writer, value, Plain);
            else
                writer.WriteNumberValue(styles.Written[value]);
        }
    }
}
