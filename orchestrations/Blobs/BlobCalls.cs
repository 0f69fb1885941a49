using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace MapLabel.Orchestrations.Blobs;

/// <summary>A small JSON blob, with the version of its format.</summary>
internal abstract record Document
{
    public const int NewestVersion = 1;

    [JsonPropertyOrder(-1)]
    public int FormatVersion { get; init; } = NewestVersion;
}

internal static class BlobCalls
{
    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    /// <summary>Null if there is no such blob.</summary>
    public static async Task<BlobDownloadResult?> FindAsync(this BlobClient blob, CancellationToken cancellation)
    {
        try
        {
            return await blob.DownloadContentAsync(cancellation);
        }
        catch (RequestFailedException missing) when (missing.Status == 404)
        {
            return null;
        }
    }

    public static async Task<T?> ReadAsync<T>(this BlobClient blob, CancellationToken cancellation)
        where T : Document => Parse<T>(blob, await blob.FindAsync(cancellation));

    public static Task WriteAsync<T>(this BlobClient blob, T document, CancellationToken cancellation)
        where T : Document => blob.UploadAsync(BinaryData.FromObjectAsJson(document, Json), overwrite: true, cancellation);

    /// <summary>Replaces a document unless another writer came between, and in that case asks again. Returns what is then stored.</summary>
    /// <param name="change">Gets null for a missing blob. Returns its argument to leave things as they are.</param>
    public static async Task<T?> UpdateAsync<T>(this BlobClient blob, Func<T?, Task<T?>> change, CancellationToken cancellation)
        where T : Document
    {
        while (true)
        {
            var stored = await blob.FindAsync(cancellation);
            var before = Parse<T>(blob, stored);
            var after = await change(before);
            if (ReferenceEquals(before, after))
                return before;
            if (await blob.TryWriteAsync(BinaryData.FromObjectAsJson(after, Json), "application/json", stored?.Details.ETag, cancellation))
                return after;
        }
    }

    /// <summary>False if the blob exists, and then it stays as it is.</summary>
    public static Task<bool> TryCreateAsync(
        this BlobClient blob, ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
        blob.TryWriteAsync(new BinaryData(bytes), "application/octet-stream", replaces: null, cancellation);

    /// <param name="replaces">The version that must still be there, or null if there must be no blob yet.</param>
    public static async Task<bool> TryWriteAsync(
        this BlobClient blob, BinaryData content, string contentType, ETag? replaces, CancellationToken cancellation)
    {
        try
        {
            var options = new BlobUploadOptions
            {
                Conditions = replaces is null ? new() { IfNoneMatch = ETag.All } : new() { IfMatch = replaces },
                HttpHeaders = new() { ContentType = contentType },
            };
            await blob.UploadAsync(content, options, cancellation);
            return true;
        }
        catch (RequestFailedException lost) when (lost.ErrorCode is "ConditionNotMet" or "BlobAlreadyExists")
        {
            return false;
        }
    }

    public static AsyncPageable<BlobItem> Under(this BlobContainerClient container, string prefix, CancellationToken cancellation) =>
        container.GetBlobsAsync(BlobTraits.None, BlobStates.None, prefix, cancellation);

    private static T? Parse<T>(BlobClient blob, BlobDownloadResult? stored)
        where T : Document
    {
        if (stored is null)
            return null;

        using var document = JsonDocument.Parse(stored.Content);
        StoredVersion.Check(blob.Name, document.RootElement.GetProperty("formatVersion").GetInt32(), Document.NewestVersion);
        return document.Deserialize<T>(Json);
    }
}
