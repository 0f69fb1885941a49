using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Scratch;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace MapLabel.Formats.Reading.GeoPackages;

/// <summary>SQLite over a file, read-only and with a budget of work, since a view is a program that the file's author wrote.</summary>
internal sealed class GuardedDatabase : IDisposable
{
    private const int InstructionsPerCheck = 1000;
    private const int ChecksForAnyFile = 20_000;
    private const int BytesPerCheck = 20;
    private const int LeastValueLimit = 1 << 16;
    private const int PieceSize = 1 << 16;

    private readonly SqliteConnection connection = new();
    private readonly FileStream? copy;

    public GuardedDatabase(FileContent file, CancellationToken cancel)
    {
        try
        {
            // SQLite reads only files. A copy loses its name as soon as it is open, so that a kill cannot leave it behind.
            copy = file.LocalPath is null ? ScratchFile.CreateNamed() : null;
            if (copy is not null)
                Fill(copy, file, cancel);
            Open(copy?.Name ?? file.LocalPath!);
            if (copy is not null)
                ScratchFile.Unlink(copy);
            Guard(file.Bytes.Length, cancel);
        }
        catch
        {
            Dispose();
            throw;
        }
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
        copy?.Dispose();
    }

    private static void Fill(FileStream copy, FileContent file, CancellationToken cancel)
    {
        try
        {
            for (long offset = 0; offset < file.Bytes.Length; offset += PieceSize)
            {
                cancel.ThrowIfCancellationRequested();
                copy.Write(file.Bytes.Copy(offset, PieceSize));
            }
        }
        catch (IOException error) when (ScratchFile.IsDiskFull(error))
        {
            throw ScratchFile.Full(error);
        }
    }

    /// <summary>As immutable, so that SQLite takes no lock, and neither reads nor writes a log beside the file.</summary>
    private void Open(string path)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = $"file:{Uri.EscapeDataString(Path.GetFullPath(path))}?immutable=1",
            Mode = SqliteOpenMode.ReadOnly,
            Pooling = false,
        };
        connection.ConnectionString = settings.ConnectionString;
        connection.Open();
    }

    private void Guard(long size, CancellationToken cancel)
    {
        var handle = connection.Handle;
        raw.sqlite3_limit(handle, raw.SQLITE_LIMIT_LENGTH, (int)Math.Clamp(size, LeastValueLimit, int.MaxValue));
        raw.sqlite3_exec(handle, "PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON");

        var checksLeft = ChecksForAnyFile + size / BytesPerCheck;
        int Interrupts(object _) => --checksLeft < 0 || cancel.IsCancellationRequested ? 1 : 0;
        raw.sqlite3_progress_handler(handle, InstructionsPerCheck, Interrupts, null);
    }
}
