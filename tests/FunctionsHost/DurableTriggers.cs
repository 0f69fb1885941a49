using System.Reflection;
using System.Reflection.Emit;
using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Extensions.DurableTask;
using Microsoft.Azure.WebJobs.Host.Config;
using Newtonsoft.Json.Linq;

// WebJobs keeps IWebHookProvider for hosts, which this is, and the Durable extension asks for one.
#pragma warning disable CS0618

// A host binds the client as text, to hand it to the worker.
#pragma warning disable DF0203

namespace MapLabel.FunctionsHost;

/// <summary>
/// Runs the real Durable extension with the app's host.json. As the real host does, it emits one WebJobs function for each of the
/// worker's orchestrators and activities. Those are static methods of a public type, so this class is public and keeps its worker static.
/// </summary>
public sealed class DurableTriggers : ITypeLocator, IWebHookProvider
{
    private static readonly List<(Function Function, Type Trigger)> Functions = [];
    private static Worker? worker;

    [NoAutomaticTrigger]
    public static void BindClient([DurableClient] string client) => worker!.DurableClient = client;

    public static async Task<object?> Forward(int function, string input)
    {
        var metadata = new Dictionary<string, string> { ["instanceId"] = "unknown" };
        var value = await worker!.InvokeAsync(Functions[function].Function, new { @string = input }, metadata);
        return (string?)value?["json"] is { } json ? JToken.Parse(json) : (object?)(string?)value?["string"];
    }

    public Uri GetUrl(IExtensionConfigProvider extension) => new("http://127.0.0.1/unused");

    public IReadOnlyList<Type> GetTypes()
    {
        var type = AssemblyBuilder.DefineDynamicAssembly(new("Proxies"), AssemblyBuilderAccess.Run)
            .DefineDynamicModule("Proxies")
            .DefineType("Proxies", TypeAttributes.Public);
        foreach (var (index, (function, trigger)) in Functions.Index())
        {
            var method = type.DefineMethod(
                function.Name, MethodAttributes.Public | MethodAttributes.Static, typeof(Task<object>), [typeof(string)]);
            method.DefineParameter(1, ParameterAttributes.None, "input").SetCustomAttribute(new(trigger.GetConstructor([])!, []));
            var code = method.GetILGenerator();
            code.Emit(OpCodes.Ldc_I4, index);
            code.Emit(OpCodes.Ldarg_0);
            code.Emit(OpCodes.Call, typeof(DurableTriggers).GetMethod(nameof(Forward))!);
            code.Emit(OpCodes.Ret);
        }

        return [typeof(DurableTriggers), type.CreateType()];
    }

    internal static async Task StartAsync(Worker loaded, string folder)
    {
        worker = loaded;
        Functions.AddRange(
            loaded.TriggeredBy("orchestrationTrigger").Select(function => (function, typeof(OrchestrationTriggerAttribute))));
        Functions.AddRange(loaded.TriggeredBy("activityTrigger").Select(function => (function, typeof(ActivityTriggerAttribute))));

        // The extension tells instances apart by the last two, and by their machine's name without them.
        Environment.SetEnvironmentVariable("FUNCTIONS_WORKER_RUNTIME", "dotnet-isolated");
        Environment.SetEnvironmentVariable("WEBSITE_CURRENT_STAMPNAME", "local");
        Environment.SetEnvironmentVariable("RoleInstanceId", $"{Guid.NewGuid():N}");

        var settings = new ConfigurationBuilder().AddJsonFile(Path.Combine(folder, "host.json")).Build().AsEnumerable()
            .Select(setting => KeyValuePair.Create($"AzureWebJobs:{setting.Key}", setting.Value));
        var jobs = new HostBuilder()
            .ConfigureAppConfiguration(configuration => configuration.AddInMemoryCollection(settings))
            .ConfigureWebJobs(webJobs => webJobs.AddDurableTask())
            .ConfigureServices(
            services => services.AddSingleton<ITypeLocator, DurableTriggers>().AddSingleton<IWebHookProvider, DurableTriggers>())
            .Build();
        await jobs.StartAsync();
        await jobs.Services.GetRequiredService<IJobHost>().CallAsync(nameof(BindClient));
    }
}
