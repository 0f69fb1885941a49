using System.CommandLine;

namespace MapLabel.Training;

internal static class Bounded
{
    public static Option<int> Option(string name, string description, int usual, int least, int most)
    {
        var option = new Option<int>(name) { Description = description, DefaultValueFactory = _ => usual };
        option.Validators.Add(given =>
        {
            if (given.Tokens is [var word] && int.TryParse(word.Value, out var value) && (value < least || value > most))
                given.AddError($"{name} must be from {least} to {most}, not {value}.");
        });
        return option;
    }
}
