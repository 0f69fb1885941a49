using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Queues;

namespace MapLabel.Workflow.Tests.Releases;

internal sealed record DumpedBlob(string Name, string ETag, string ContentType, [property: JsonPropertyName("base64")] byte[] Content);

/// <summary>A whole storage account, as <c>Capture/service.py</c> writes it.</summary>
internal sealed record AccountDump(
    Dictionary<string, DumpedBlob[]> Containers, Dictionary<string, string[]> Queues, Dictionary<string, JsonElement[]> Tables)
{
    private const int RowsInTransaction = 100;

    public static AccountDump Read(string path)
    {
        using var json = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<AccountDump>(json, JsonSerializerOptions.Web);
    }

    public byte[] ContentOf(string container, string name) => Containers[container].Single(blob => blob.Name == name).Content;

    public Task RestoreAsync(string connection) =>
        Task.WhenAll(RestoreBlobsAsync(connection), RestoreQueuesAsync(connection), RestoreTablesAsync(connection));

    public async Task RestoreContainerAsync(string connection, string name)
    {
        var container = new BlobContainerClient(connection, name);
        await container.CreateIfNotExistsAsync();
        await Parallel.ForEachAsync(Containers[name], async (blob, _) => await UploadAsync(container, blob));
    }

    /// <summary>Jobs know an upload by its ETag, which storage chooses. So their records get the restored uploads' ETags.</summary>
    private async Task RestoreBlobsAsync(string connection)
    {
        foreach (var name in Containers.Keys)
            await RestoreContainerAsync(connection, name);

        var uploads = new BlobContainerClient(connection, "uploads");
        var jobs = new BlobContainerClient(connection, "jobs");
        foreach (var upload in Containers["uploads"])
        {
            var restored = await uploads.GetBlobClient(upload.Name).GetPropertiesAsync();
            var newETag = restored.Value.ETag.ToString().Trim('"');
            foreach (var record in Containers["jobs"])
            {
                var text = Encoding.UTF8.GetString(record.Content);
                if (text.Contains(upload.ETag))
                    await UploadAsync(jobs, record with { Content = Encoding.UTF8.GetBytes(text.Replace(upload.ETag, newETag)) });
            }
        }
    }

    private async Task RestoreQueuesAsync(string connection)
    {
        foreach (var (name, messages) in Queues)
        {
            var queue = new QueueClient(connection, name);
            await queue.CreateAsync();
            foreach (var message in messages)
                await queue.SendMessageAsync(message);
        }
    }

    private async Task RestoreTablesAsync(string connection)
    {
        foreach (var (name, rows) in Tables)
        {
            var table = new TableClient(connection, name);
            await table.CreateAsync();
            var partitions = rows.Select(ToEntity).GroupBy(entity => entity.PartitionKey);
            foreach (var entities in partitions.SelectMany(partition => partition.Chunk(RowsInTransaction)))
                await table.SubmitTransactionAsync(entities.Select(AsInsert));
        }
    }

    private static async Task UploadAsync(BlobContainerClient container, DumpedBlob blob)
    {
        var options = new BlobUploadOptions { HttpHeaders = new() { ContentType = blob.ContentType } };
        await container.GetBlobClient(blob.Name).UploadAsync(new BinaryData(blob.Content), options);
    }

    private static TableTransactionAction AsInsert(TableEntity entity) => new(TableTransactionActionType.Add, entity);

    // The columns named X@odata.type go back as they came, and tell storage which strings are times.
    private static TableEntity ToEntity(JsonElement row)
    {
        var entity = new TableEntity();
        foreach (var column in row.EnumerateObject())
        {
            entity[column.Name] = column.Value.ValueKind switch
            {
                JsonValueKind.String => column.Value.GetString(),
                JsonValueKind.Number => column.Value.GetInt32(),
                _ => column.Value.GetBoolean(),
            };
        }

        return entity;
    }
}
