using System.Collections.Concurrent;
using MapLabel.Advisors.Advice;

namespace MapLabel.Orchestrations.Direct;

/// <summary>Keeps advice in a cache folder. Where that cannot be used, the advice lasts for this run.</summary>
internal sealed class DiskAdviceStore(string folder) : IAdviceStore
{
    private readonly ConcurrentDictionary<string, string> known = new();

    public Task<string?> FindAsync(string hash, CancellationToken cancellation) =>
        Task.FromResult(known.GetValueOrDefault(hash) ?? (Read(hash) is { } advice ? known.GetOrAdd(hash, advice) : null));

    public Task<string> AddAsync(string hash, string advice, CancellationToken cancellation)
    {
        try
        {
            Directory.CreateDirectory(folder);
            var partial = Path.Combine(folder, $"{Guid.NewGuid():N}.partial");
            try
            {
                File.WriteAllText(partial, advice);
                File.Move(partial, PathOf(hash), overwrite: false);
            }
            finally
            {
                File.Delete(partial);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // Another writer was first, or the folder is read-only.
        }

        return Task.FromResult(known.GetOrAdd(hash, Read(hash) ?? advice));
    }

    private string PathOf(string hash) => Path.Combine(folder, Uri.EscapeDataString(hash) + ".txt");

    private string? Read(string hash)
    {
        try
        {
            return File.Exists(PathOf(hash)) ? File.ReadAllText(PathOf(hash)) : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
