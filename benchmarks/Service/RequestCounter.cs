namespace MapLabel.Benchmarks.Service;

/// <summary>Counts what Azurite is asked, by a script that Node loads into it.</summary>
internal sealed class RequestCounter(string tally)
{
    private const string Script = """
        const counts = { reads: 0, writes: 0, queues: 0, tables: 0 };
        require('diagnostics_channel').subscribe('http.server.request.start', ({ request }) => {
          const kind = request.headers.dataserviceversion ? 'tables'
            : request.url.includes('/messages') ? 'queues'
            : ['GET', 'HEAD'].includes(request.method) ? 'reads' : 'writes';
          counts[kind]++;
        });
        setInterval(() => require('fs').writeFileSync(__filename + '.json', JSON.stringify(counts)), 1000).unref();
        """;

    public static RequestCounter OfNextAzurite(string folder)
    {
        var script = Path.Combine(folder, "count.js");
        File.WriteAllText(script, Script);
        Environment.SetEnvironmentVariable("NODE_OPTIONS", $"--require \"{script}\"");
        return new RequestCounter($"{script}.json");
    }

    public override string ToString() => File.ReadAllText(tally);
}
