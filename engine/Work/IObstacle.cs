using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Work;

/// <summary>What a label may have in its way. Its order is that of its content.</summary>
internal interface IObstacle<in T> : IComparable<T>
{
    /// <summary>Orders obstacles as far as one number can, which is several times quicker than comparing them.</summary>
    double SortKey { get; }

    Rect Bounds();
}
