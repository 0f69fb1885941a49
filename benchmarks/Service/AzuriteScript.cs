namespace MapLabel.Benchmarks.Service;

/// <summary>
/// A script that Node loads into Azurite. It counts the requests. It also has Azurite find a blob by its name and save
/// its index less often, since otherwise each request takes as long as the list of all blobs.
/// </summary>
internal sealed class AzuriteScript(string tally)
{
    private const string Script = """
        if (process.argv[1]?.endsWith('azurite.js')) {
          const counts = { reads: 0, writes: 0, queues: 0, tables: 0 };
          require('diagnostics_channel').subscribe('http.server.request.start', ({ request }) => {
            const kind = request.headers.dataserviceversion ? 'tables'
              : request.url.includes('/messages') ? 'queues'
              : ['GET', 'HEAD'].includes(request.method) ? 'reads' : 'writes';
            counts[kind]++;
          });
          setInterval(() => require('fs').writeFileSync(__filename + '.json', JSON.stringify(counts)), 1000).unref();

          const Loki = require(require.resolve('lokijs', { paths: [process.argv[1]] }));
          const { findOne } = Loki.Collection.prototype;
          Loki.Collection.prototype.findOne = function (query) {
            const isForBlob = query?.containerName && query.name && !query.blobName;
            return findOne.call(this, isForBlob ? { name: query.name, ...query } : query);
          };
          const { autosaveEnable } = Loki.prototype;
          Loki.prototype.autosaveEnable = function (...rest) {
            this.autosaveInterval = 120000;
            return autosaveEnable.apply(this, rest);
          };
        }
        """;

    public static AzuriteScript ForNextStart(string folder)
    {
        var script = Path.Combine(folder, "azurite-script.js");
        File.WriteAllText(script, Script);
        Environment.SetEnvironmentVariable("NODE_OPTIONS", $"--require \"{script}\"");
        return new AzuriteScript($"{script}.json");
    }

    /// <summary>By kind, as JSON.</summary>
    public string Requests() => File.ReadAllText(tally);
}
