namespace MapLabel.Datasets.Learning.Rules;

/// <summary>
/// A rule for one key, with the number of samples that it decides and how many of them agree with it.
/// </summary>
internal sealed record LearntRule(Condition Condition, string Setting, int Agreeing, int Decided, string Noun)
{
    public string Key => Setting.Split('"')[1];
}
