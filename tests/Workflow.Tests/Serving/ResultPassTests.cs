using MapLabel.Cli.Home;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Workflow.Tests.Serving;

public sealed class ResultPassTests
{
    [Fact]
    public void A_pass_ends_with_its_time_and_with_its_key()
    {
        var clock = new Clock();
        var request = new DefaultHttpContext().Request;
        var pass = new ResultPass("key", clock);
        var (name, value) = pass.Grant(request);
        request.Headers.Cookie = $"{name}={value}";

        Assert.True(pass.Admits(request));
        Assert.False(new ResultPass("a new key", clock).Admits(request));

        clock.Now += ResultPass.Lifetime;
        Assert.False(pass.Admits(request));
        request.Headers.Cookie = $"{name}=9{value}";
        Assert.False(pass.Admits(request));
    }

    private sealed class Clock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = DateTimeOffset.UtcNow;

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
