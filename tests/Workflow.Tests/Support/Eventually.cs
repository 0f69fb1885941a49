using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace MapLabel.Workflow.Tests.Support;

internal static class Eventually
{
    /// <summary>Only there to end a hang: no test judges speed.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(6);

    public static Task TrueAsync(Func<bool> holds, [CallerArgumentExpression(nameof(holds))] string what = "") =>
        TrueAsync(() => Task.FromResult(holds()), what);

    public static async Task TrueAsync(Func<Task<bool>> holds, [CallerArgumentExpression(nameof(holds))] string what = "")
    {
        var clock = Stopwatch.StartNew();
        while (!await holds())
        {
            Assert.True(clock.Elapsed < Patience, $"It never came true: {what}");
            await Task.Delay(250);
        }
    }
}
