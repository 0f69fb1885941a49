using System.Net;

namespace MapLabel.Workflow.Tests.Serving;

public sealed class FunctionsRouteTests(RunningFunctions service) : RouteTests(service), IClassFixture<RunningFunctions>;

public sealed class ServeRouteTests(RunningServe service) : RouteTests(service), IClassFixture<RunningServe>
{
    [Theory]
    [InlineData("api/health", "Accept", "*/*", HttpStatusCode.OK)]
    [InlineData("api/maps/no-such-job", "Accept", "*/*", HttpStatusCode.NotFound)]
    [InlineData("api/maps", "Sec-Fetch-Site", "same-origin", HttpStatusCode.OK)]
    [InlineData("api/maps", "Sec-Fetch-Site", "cross-site", HttpStatusCode.Forbidden)]
    [InlineData("api/maps", "Origin", "https://elsewhere.invalid", HttpStatusCode.Forbidden)]
    [InlineData("api/maps", "Host", "elsewhere.invalid", HttpStatusCode.Forbidden)]
    public async Task Only_this_machine_and_its_own_pages_are_served(string route, string header, string value, HttpStatusCode expected)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, route) { Headers = { { header, value } } };

        Assert.Equal(expected, (await Serve.Http.SendAsync(request)).StatusCode);
    }
}
