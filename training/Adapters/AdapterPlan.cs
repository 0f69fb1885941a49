namespace MapLabel.Training.Adapters;

/// <summary>Everything but the model and the data that decides what an adapter learns. It is stored in the adapter.</summary>
internal sealed record AdapterPlan
{
    public int Rank { get; init; } = 16;

    public int Epochs { get; init; } = 10;

    public int Batch { get; init; } = 8;

    /// <summary>Null goes by the model's width.</summary>
    public double? Rate { get; init; }

    public int Seed { get; init; }

    /// <summary>A step moves a wider model further. This gives 0.002 at a width of 128, and 0.00006 at the 4,096 of an 8B model.</summary>
    public double RateFor(int width) => Rate ?? 0.25 / width;
}
