using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace MapLabel.Formats.Reading.GeoPackages;

/// <summary>
/// SQLite over a file's bytes, read-only and with a budget of work, since a view is a program that the file's author wrote.
/// </summary>
internal sealed class MemoryDatabase : IDisposable
{
    private const int InstructionsPerCheck = 1000;
    private const int ChecksForAnyFile = 20_000;
    private const int BytesPerCheck = 20;

    private readonly SqliteConnection connection = new("Data Source=:memory:;Pooling=False");
    private GCHandle pinned;

    public MemoryDatabase(byte[] bytes, CancellationToken cancel)
    {
        // A file last opened with a write-ahead log says so in its header, and SQLite would then look for the log.
        if (bytes.Length > 19 && bytes[18] == 2)
            bytes[18] = bytes[19] = 1;
        pinned = GCHandle.Alloc(bytes, GCHandleType.Pinned);
        connection.Open();
        var handle = connection.Handle;
        raw.sqlite3_deserialize(handle, "main", pinned.AddrOfPinnedObject(), bytes.Length, bytes.Length, raw.SQLITE_DESERIALIZE_READONLY);
        raw.sqlite3_limit(handle, raw.SQLITE_LIMIT_LENGTH, Math.Max(bytes.Length, 1 << 16));
        raw.sqlite3_exec(handle, "PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON");

        var checksLeft = ChecksForAnyFile + bytes.Length / BytesPerCheck;
        raw.sqlite3_progress_handler(handle, InstructionsPerCheck, _ => --checksLeft < 0 || cancel.IsCancellationRequested ? 1 : 0, null);
    }

    /// <summary>Each row is valid until the next. <paramref name="id"/> is the value of <c>$id</c>.</summary>
    public IEnumerable<SqliteDataReader> Rows(string query, object? id = null)
    {
        using var command = connection.CreateCommand();
        command.CommandText = query;
        if (id is not null)
            command.Parameters.AddWithValue("$id", id);
        using var row = command.ExecuteReader();
        while (row.Read())
            yield return row;
    }

    public void Dispose()
    {
        connection.Dispose();
        pinned.Free();
    }
}
