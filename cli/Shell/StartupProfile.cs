using System.Runtime;
using MapLabel.Engine.Work;

namespace MapLabel.Cli.Shell;

/// <summary>
/// A third of a small map's time goes to loading code. Told what the last such run loaded, the runtime does that ahead
/// of need, on the core that is idle while the map is read.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    /// <summary>Runs with other options load other code. So many profiles are kept, of about 100 kB each.</summary>
    private const int Kept = 32;

    private readonly string shared;

    /// <summary>The runtime writes where it has read, and must never read what another run is still writing.</summary>
    private readonly string own;

    public StartupProfile(string[] args)
    {
        var folder = Path.Combine(ToolFolders.Cache, "startup");
        shared = Path.Combine(folder, $"{KindOf(args) % Kept}.profile");
        own = Path.Combine(folder, Path.GetRandomFileName());
        IfPossible(() =>
        {
            Directory.CreateDirectory(folder);
            if (File.Exists(shared))
                File.Copy(shared, own);
            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile(Path.GetFileName(own));
            File.Delete(own);
        });
    }

    public void Dispose() => IfPossible(() =>
    {
        ProfileOptimization.StartProfile(null);
        if (File.Exists(own))
            File.Move(own, shared, overwrite: true);
    });

    private static ulong KindOf(string[] args)
    {
        var kind = default(ContentHash);
        foreach (var word in args)
            kind = kind.With(word.StartsWith('-') ? word : Path.GetExtension(word));
        return kind.Value;
    }

    private static void IfPossible(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Without a cache folder, a run only starts more slowly.
        }
    }
}
