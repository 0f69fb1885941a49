namespace MapLabel.Advisors.Language.Jinja;

/// <summary>The variables of a template, of one turn of a loop, or of one call of a macro.</summary>
internal sealed class Scope(Budget budget, Scope? outer = null)
{
    private readonly Dictionary<string, object?> own = [];

    public Budget Budget => budget;

    public object? this[string name]
    {
        get => own.TryGetValue(name, out var value) ? value : outer is null ? Values.Undefined : outer[name];
        set => own[name] = value;
    }

    public Scope Inner() => new(budget, this);
}
