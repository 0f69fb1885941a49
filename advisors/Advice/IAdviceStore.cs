namespace MapLabel.Advisors.Advice;

/// <summary>Keeps advice under a hash of its inputs, so that tiles agree and a re-run costs no model call.</summary>
internal interface IAdviceStore
{
    Task<string?> FindAsync(string hash, CancellationToken cancellation);

    /// <summary>The first writer wins. Returns what is now stored.</summary>
    Task<string> AddAsync(string hash, string advice, CancellationToken cancellation);
}
