using NCrontab;

namespace MapLabel.FunctionsHost;

internal static class TimerTriggers
{
    public static IEnumerable<Task> Start(Worker worker) =>
        worker.TriggeredBy("timerTrigger").Select(function => KeepAsync(worker, function));

    private static async Task KeepAsync(Worker worker, Function function)
    {
        var expression = (string)function.Trigger["schedule"]!;
        if (expression is ['%', .. var setting, '%'])
            expression = Environment.GetEnvironmentVariable(setting) ?? throw new InvalidOperationException($"{setting} is not set.");

        var times = CrontabSchedule.Parse(expression, new CrontabSchedule.ParseOptions { IncludingSeconds = true });
        var timer = new { json = "{}" };
        if ((bool?)function.Trigger["runOnStartup"] == true)
            await worker.TryInvokeAsync(function, timer);

        while (true)
        {
            var now = DateTime.UtcNow;
            await Task.Delay(times.GetNextOccurrence(now) - now);
            await worker.TryInvokeAsync(function, timer);
        }
    }
}
