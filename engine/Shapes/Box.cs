namespace MapLabel.Engine.Shapes;

/// <summary>
/// A rectangle about its centre, whose width runs along the unit vector (<paramref name="Cos"/>, <paramref name="Sin"/>).
/// </summary>
internal readonly record struct Box(double X, double Y, double Width, double Height, double Cos = 1, double Sin = 0)
{
    /// <summary>Corners 0 to 3 run anticlockwise from the lower left of the text.</summary>
    public (double X, double Y) Corner(int index)
    {
        var along = (index is 1 or 2 ? Width : -Width) / 2;
        var up = (index >= 2 ? Height : -Height) / 2;
        return (X + along * Cos - up * Sin, Y + along * Sin + up * Cos);
    }
}
