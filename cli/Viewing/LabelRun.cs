using System.CommandLine;
using MapLabel.Advisors.Language;
using MapLabel.Engine;

namespace MapLabel.Cli.Viewing;

/// <summary>A call of <c>label</c>, without the options that differ when it is repeated.</summary>
/// <param name="Directory">The working directory, from which its paths count.</param>
/// <param name="Options">Each as <c>--name=value</c>, so that no value can be taken for an option.</param>
internal sealed record LabelRun(string Directory, IReadOnlyList<string> Inputs, IReadOnlyList<string> Options)
{
    /// <summary>The options that take an address.</summary>
    private static readonly string[] Endpoints = ["--llm", "--guidelines", "--area-model"];

    /// <summary>An address that a run did not use was never checked for a password or a query.</summary>
    public bool MayHoldKey => Options
        .Select(option => option.Split('=', 2))
        .Any(option => Endpoints.Contains(option[0]) && ServiceUrl.IsUrl(option[1]) && !IsPlain(option[1]));

    public static LabelRun Of(ParseResult parsed, string[] inputs, Option[] leftOut)
    {
        List<string> options = [];
        foreach (var option in parsed.CommandResult.Command.Options.Except(leftOut))
        {
            if (parsed.GetResult(option) is not { Implicit: false } given)
                continue;
            if (given.Tokens.Count == 0)
                options.Add(option.Name);
            options.AddRange(given.Tokens.Select(token => $"{option.Name}={token.Value}"));
        }

        return new LabelRun(Environment.CurrentDirectory, inputs, options);
    }

    /// <summary>The arguments that label the map again in place, and keep what the pins do not touch.</summary>
    public string[] Correcting(string folder, string pins) =>
    [
        "label", .. Options, $"--pins={pins}", $"--previous={folder}", $"--out={folder}", "--progress",
        "--", .. Inputs,
    ];

    private static bool IsPlain(string address)
    {
        try
        {
            ServiceUrl.Parse(address, "");
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
