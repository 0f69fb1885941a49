using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using MapLabel.Cli.Shell;

namespace MapLabel.Cli.Serving;

/// <summary>Azure's storage emulator on loopback, with its data on disk. It lives no longer than this process.</summary>
internal sealed class LocalAzurite : IAsyncDisposable
{
    private const string Version = "3.35.0";

    /// <summary>The emulator's published account, which is no secret.</summary>
    private const string Account =
        "AccountName=devstoreaccount1;AccountKey=Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw==";

    // Azurite saves and stops when its input closes, which happens even if we are killed. It ignores Ctrl-C, since workers must stop first.
    private const string Launcher = """
        const once = process.once.bind(process);
        process.once = (event, listener) => (event === 'SIGINT' ? process : once(event, listener));
        process.on('SIGINT', () => {});
        process.stdout.on('error', () => {});
        process.stdin.on('end', () => { process.emit('SIGTERM') || process.exit(); setTimeout(process.exit, 8000).unref(); }).resume();
        require(process.argv[1]);
        """;

    private static readonly string[] Services = ["blob", "queue", "table"];

    private readonly Process process;
    private readonly FileStream claim;

    private LocalAzurite(Process process, FileStream claim, int[] ports) => (this.process, this.claim, Ports) = (process, claim, ports);

    /// <summary>Of the blob, queue and table services.</summary>
    public IReadOnlyList<int> Ports { get; }

    public string Connection => ConnectionTo(Ports);

    public static string ConnectionTo(IReadOnlyList<int> ports) =>
        $"DefaultEndpointsProtocol=http;{Account};BlobEndpoint={Endpoint(ports[0])};"
        + $"QueueEndpoint={Endpoint(ports[1])};TableEndpoint={Endpoint(ports[2])}";

    public static string Endpoint(int port) => $"http://127.0.0.1:{port}/devstoreaccount1";

    /// <param name="usualPorts">Take 10000 to 10002, where storage tools look, if they are free.</param>
    public static async Task<LocalAzurite> StartAsync(string cache, string data, bool usualPorts, CancellationToken cancellation)
    {
        var script = await InstallAsync(cache, cancellation);
        var claim = Claim(data);
        var start = Redirected(
            "node", ["-e", Launcher, script, "--location", data, "--silent", "--disableTelemetry", "--skipApiVersionCheck"]);
        start.Environment.Remove("AZURITE_ACCOUNTS");
        start.Environment.Remove("AZURITE_DB");
        var usual = usualPorts && Enumerable.Range(10000, Services.Length).All(IsFree);
        foreach (var (index, service) in Services.Index())
        {
            foreach (var word in new[] { $"--{service}Host", "127.0.0.1", $"--{service}Port", usual ? $"{10000 + index}" : "0" })
                start.ArgumentList.Add(word);
        }

        Process? process = null;
        try
        {
            process = Launch(start);
            return new LocalAzurite(process, claim, await ReadPortsAsync(process, cancellation));
        }
        catch
        {
            process?.Kill();
            process?.Dispose();
            await claim.DisposeAsync();
            throw;
        }
    }

    public Task WaitForExitAsync(CancellationToken cancellation) => process.WaitForExitAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        process.StandardInput.Close();
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromSeconds(10)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        process.Kill();
        process.Dispose();
        await claim.DisposeAsync();
    }

    private static async Task<string> InstallAsync(string cache, CancellationToken cancellation)
    {
        var folder = Path.GetFullPath(Path.Combine(cache, $"azurite-{Version}"));
        var script = Path.Combine(folder, "node_modules", "azurite", "dist", "src", "azurite.js");
        if (File.Exists(script))
            return script;

        // It is installed aside and then renamed, so that an interrupted install never passes for a whole one.
        await Console.Error.WriteLineAsync($"Installing Azurite {Version} with npm, once, into {folder}");
        var partial = Directory.CreateDirectory($"{folder}.{Guid.NewGuid():N}").FullName;
        try
        {
            string[] install =
                ["install", "--prefix", ".", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel", "error", $"azurite@{Version}"];
            var start = OperatingSystem.IsWindows() ? Redirected("cmd", ["/c", "npm", .. install]) : Redirected("npm", install);
            start.WorkingDirectory = partial;
            using var npm = Launch(start);
            await using var killer = cancellation.Register(() => npm.Kill(entireProcessTree: true));
            var output = await Task.WhenAll(
                npm.StandardError.ReadToEndAsync(cancellation), npm.StandardOutput.ReadToEndAsync(cancellation));
            await npm.WaitForExitAsync(cancellation);
            if (npm.ExitCode != 0)
                throw new CommandFailedException($"npm could not install Azurite. Mend that, or give --storage.\n{output[0].Trim()}");
            if (!File.Exists(script))
                Directory.Move(partial, folder);
            return script;
        }
        finally
        {
            if (Directory.Exists(partial))
                Directory.Delete(partial, recursive: true);
        }
    }

    private static async Task<int[]> ReadPortsAsync(Process process, CancellationToken cancellation)
    {
        var errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        var ports = new List<int>();
        while (ports.Count < Services.Length)
        {
            var line = await process.StandardOutput.ReadLineAsync(cancellation)
                ?? throw new CommandFailedException($"Azurite did not start. It needs Node.js 18 or later.\n{(await errors).Trim()}");
            if (line.Split("listening at ") is [_, var address])
                ports.Add(new Uri(address).Port);
        }

        _ = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null, CancellationToken.None);
        return [.. ports];
    }

    private static FileStream Claim(string data)
    {
        var lockFile = Path.Combine(Directory.CreateDirectory(data).FullName, "maplabel.lock");
        try
        {
            return new FileStream(lockFile, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException busy)
        {
            throw new CommandFailedException(
                $"Another 'maplabel serve' keeps its data in {data}. Join it with --storage, or choose another --data.", busy);
        }
    }

    private static bool IsFree(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private static ProcessStartInfo Redirected(string program, string[] arguments) =>
        new(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };

    private static Process Launch(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception missing)
        {
            throw new CommandFailedException($"'{start.FileName}' was not found. Install Node.js with npm, or give --storage.", missing);
        }
    }
}
