using Azure.Storage.Blobs;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Uploads;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;

namespace MapLabel.Functions;

internal sealed class UploadFunctions(MapService service)
{
    /// <summary>Binding to a client, not a stream, leaves the blob unread.</summary>
    [Function(nameof(OnUpload))]
    public Task OnUpload(
        [BlobTrigger(Containers.UploadsName + "/{name}", Source = BlobTriggerSource.EventGrid, Connection = AppSettings.Storage)]
        BlobClient blob,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation) =>
        new UploadIntake(service, new FunctionsEngine(client)).OnUploadAsync(blob.Name, cancellation);

    [Function(nameof(OnSchedule))]
    public Task OnSchedule(
        [TimerTrigger($"%{ServiceSettings.ScheduleVariable}%")] TimerInfo timer,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation) =>
        new Schedule(service, new FunctionsEngine(client)).RunAsync(cancellation);

    /// <summary>It also runs as the app starts, so that the jobs of the release before go on at once.</summary>
    [Function(nameof(OnRescue))]
    public Task OnRescue(
        [TimerTrigger("0 30 * * * *", RunOnStartup = true)] TimerInfo timer,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation) =>
        new Schedule(service, new FunctionsEngine(client)).RescueAsync(cancellation);
}
