using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Areas;
using MapLabel.Advisors.Guidelines;
using MapLabel.Engine.Text;
using MapLabel.Formats.Fonts;
using MapLabel.Orchestrations.Settings;
using MapLabel.Orchestrations.Storage;

namespace MapLabel.Orchestrations.Jobs;

/// <summary>What the activities of one job share within a process.</summary>
internal sealed class JobContext(IJobStore store, MapSettings settings, HostSettings host, IAdviceStore advice) : IDisposable
{
    public static FontLibrary Fonts => SystemFonts.Library;

    public IJobStore Store => store;

    public MapSettings Settings => settings;

    public HostSettings Host => host;

    public GuidelineAdvisor Guidelines { get; } = new(host.Guidelines, host.Language, advice);

    public AreaAdvisor Areas { get; } = AreaAdvisor.For(host.AreaModel, threads: host.Threads);

    public void Dispose() => Guidelines.Dispose();
}
