using MapLabel.Engine;

namespace MapLabel.Cli.Areas;

/// <summary>A file that appears whole or not at all, and never in the place of an input.</summary>
internal sealed class OutputFile
{
    private readonly string _path;

    public OutputFile(string path, IEnumerable<string> inputs)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new InputException($"'{path}': the output must be a file.");
        _path = Path.GetFullPath(path);
        if (inputs.Any(input => input.Length > 0 && Path.GetFullPath(input) == _path))
            throw new InputException($"{path}: the output would replace an input.");
    }

    public void Write(Action<Stream> write)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_path)!);
        var partial = $"{_path}.{Environment.ProcessId}.partial";
        try
        {
            using (var stream = File.Create(partial))
                write(stream);
            File.Move(partial, _path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }
}
