using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Advisors.Language;
using MapLabel.Engine;

namespace MapLabel.Advisors.Guidelines;

/// <summary>What <c>--guidelines</c> names. It is opened once, and a search service that has failed is not asked again.</summary>
internal sealed class GuidelineSource(string? setting, Credentials credentials)
{
    private readonly Lock gate = new();
    private Task<GuidelineLibrary>? opening;
    private string? fault;
    private bool isOutage;

    public bool IsNone => GuidelineSettings.None.Equals(setting, StringComparison.OrdinalIgnoreCase);

    private bool IsRemote => setting is not null && ServiceUrl.IsUrl(setting);

    public void Validate()
    {
        if (IsRemote)
            _ = new AzureSearchIndex(setting!, credentials);
        else if (setting is not null && !IsNone && !Path.Exists(setting))
            throw new InputException($"{setting}: no such file or folder of guidelines. Give Markdown, text or PDF, or 'none'.");
    }

    /// <summary>The user's own guidelines, or null if there are none.</summary>
    public async Task<GuidelineLibrary?> OpenAsync(CancellationToken cancellation)
    {
        if (setting is null || IsNone)
            return null;
        lock (gate)
        {
            if (opening is null or { IsCanceled: true })
                opening = IsRemote ? OpenRemoteAsync(cancellation) : Task.FromResult(GuidelineLibrary.Read(setting));
        }
        return await opening;
    }

    /// <summary>Does some work with the user's guidelines. If their service fails, the work is done without them.</summary>
    public async Task<T> UseAsync<T>(Func<GuidelineLibrary?, Task<T>> work, StageTally tally, CancellationToken cancellation)
    {
        try
        {
            if (fault is null)
                return await work(await OpenAsync(cancellation));
        }
        catch (Exception error) when (IsRemote && !cancellation.IsCancellationRequested && AzureSearchIndex.IsFault(error))
        {
            isOutage = AzureSearchIndex.MayPass(error);
            fault = credentials.Redact(AzureSearchIndex.Describe(error));
        }
        if (isOutage)
            tally.NoteOutage();
        tally.Fault("searchFaults", $"{fault}, so the built-in guidelines were used");
        return await work(null);
    }

    private Task<GuidelineLibrary> OpenRemoteAsync(CancellationToken cancellation) =>
        new AzureSearchIndex(setting!, credentials).OpenAsync(cancellation);
}
