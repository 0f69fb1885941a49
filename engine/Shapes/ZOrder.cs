namespace MapLabel.Engine.Shapes;

/// <summary>
/// Numbers a grid's squares by interleaving the bits of column and row. The numbers that share their first bits fill a
/// rectangle, so a part of the map is one range of a sorted list.
/// </summary>
internal static class ZOrder
{
    public static long Of(int column, int row) => Spread(column) | Spread(row) << 1;

    public static int ColumnOf(long number) => Gather(number);

    public static int RowOf(long number) => Gather(number >> 1);

    private static long Spread(long bits)
    {
        bits = (bits | bits << 16) & 0x0000_ffff_0000_ffff;
        bits = (bits | bits << 8) & 0x00ff_00ff_00ff_00ff;
        bits = (bits | bits << 4) & 0x0f0f_0f0f_0f0f_0f0f;
        bits = (bits | bits << 2) & 0x3333_3333_3333_3333;
        return (bits | bits << 1) & 0x5555_5555_5555_5555;
    }

    private static int Gather(long bits)
    {
        bits &= 0x5555_5555_5555_5555;
        bits = (bits | bits >> 1) & 0x3333_3333_3333_3333;
        bits = (bits | bits >> 2) & 0x0f0f_0f0f_0f0f_0f0f;
        bits = (bits | bits >> 4) & 0x00ff_00ff_00ff_00ff;
        bits = (bits | bits >> 8) & 0x0000_ffff_0000_ffff;
        return (int)(bits | bits >> 16);
    }
}
