using System.Security.Cryptography;
using MapLabel.Cli.Shell;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Storage;
using MapLabel.Orchestrations.Web;
using Microsoft.Win32.SafeHandles;

namespace MapLabel.Cli.Submitting;

/// <summary>
/// Sends a large file in blocks. The transfer's id is kept in the cache under a hash of the service, the file and the settings,
/// so the same command goes on where a break left it: with the missing blocks, or by following the job.
/// </summary>
internal sealed class BlockSender
{
    private const int BlocksAtOnce = 3;

    private readonly ServiceClient service;
    private readonly string path;
    private readonly string settings;
    private readonly string bookmark;

    public BlockSender(ServiceClient service, string path, string settings)
    {
        (this.service, this.path, this.settings) = (service, path, settings);
        using var file = File.OpenRead(path);
        var content = Convert.ToHexString(SHA256.HashData(file));
        bookmark = Path.Combine(
            ToolFolders.Cache, "transfers", Fingerprints.Of([service.Address, Path.GetFileName(path), content, settings]));
    }

    /// <summary>Returns the job's id.</summary>
    public async Task<string> SendAsync(CancellationToken cancellation)
    {
        using var file = File.OpenHandle(path);
        var bytes = RandomAccess.GetLength(file);
        var transfer = await ResumeAsync(cancellation)
            ?? await service.BeginTransferAsync(Path.GetFileName(path), bytes, settings, cancellation);

        // A service of an older release has no transfers.
        if (transfer is null)
            return await service.SubmitAsync(path, settings, cancellation);

        Remember(transfer.Id);
        await SendMissingAsync(transfer, file, bytes, cancellation);
        return await service.FinishTransferAsync(transfer.Id, cancellation);
    }

    /// <summary>Makes the next run a new job.</summary>
    public void Forget()
    {
        if (File.Exists(bookmark))
            File.Delete(bookmark);
    }

    private async Task<TransferView?> ResumeAsync(CancellationToken cancellation)
    {
        var id = File.Exists(bookmark) ? await File.ReadAllTextAsync(bookmark, cancellation) : "";
        if (!JobRecord.IsId(id) || await service.FindTransferAsync(id, cancellation) is not { } transfer)
            return null;

        await Console.Error.WriteLineAsync($"Resuming, with {transfer.Missing.Count} blocks still to send.");
        return transfer;
    }

    private void Remember(string id)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(bookmark)!);
            File.WriteAllText(bookmark, id);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine($"{ToolFolders.Cache} cannot be written, so a later run could not resume this upload.");
        }
    }

    private async Task SendMissingAsync(TransferView transfer, SafeFileHandle file, long bytes, CancellationToken cancellation)
    {
        using var bar = new ProgressBar();
        var total = (int)((bytes - 1) / transfer.BlockBytes) + 1;
        var sent = total - transfer.Missing.Count;
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = BlocksAtOnce, CancellationToken = cancellation };
        await Parallel.ForEachAsync(transfer.Missing, parallel, async (block, stop) =>
        {
            var offset = (long)block * transfer.BlockBytes;
            var content = new byte[Math.Min(transfer.BlockBytes, bytes - offset)];
            if (await RandomAccess.ReadAsync(file, content, offset, stop) != content.Length)
                throw new CommandFailedException($"{path} changed while it was being sent.");

            await service.PutBlockAsync(transfer.Id, block, content, stop);
            lock (bar)
                bar.Show("uploading", ++sent, total);
        });
    }
}
