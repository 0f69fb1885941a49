using Azure.Monitor.OpenTelemetry.Exporter;
using MapLabel.Functions;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Web;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Azure.Functions.Worker.OpenTelemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;

var settings = new AppSettings(Environment.GetEnvironmentVariable);
var builder = FunctionsApplication.CreateBuilder(args).ConfigureFunctionsWebApplication();
builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning); // A request's query may hold a key.
builder.Services.AddSingleton(services => settings.CreateService(services.GetRequiredService<ILoggerFactory>()));
builder.Services.AddSingleton<ActivityRunner>().AddSingleton<MapRoutes>();
builder.Services.Configure<KestrelServerOptions>(kestrel => kestrel.Limits.MaxRequestBodySize = null);
if (settings.Insights is { } insights)
{
    builder.Services.AddOpenTelemetry()
        .UseFunctionsWorkerDefaults()
        .WithTracing(tracing => tracing.AddSource(Telemetry.SourceName))
        .UseAzureMonitorExporter(monitor => (monitor.ConnectionString, monitor.Credential) = (insights, settings.Identity));
}

using var app = builder.Build();

// On Azure the deployment makes the containers.
if (settings.Identity is null)
    await app.Services.GetRequiredService<MapService>().Containers.CreateAsync(CancellationToken.None);
await app.RunAsync();
