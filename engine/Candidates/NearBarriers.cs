using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>The barriers round one slot at a time, packed so that a label is measured against four at once.</summary>
internal sealed class NearBarriers
{
    private const int Lanes = FourNumbers.Count;

    /// <summary>Barriers are found row by row, so those that follow each other lie together, and are passed over together.</summary>
    private const int FoursPerRun = 6;

    /// <summary>Stands for a run of zero, which could not be divided by.</summary>
    private const double Hardly = 1e-200;

    private readonly List<Rect> runBounds = [];
    private Four[] fours = [];
    private int count;

    /// <summary>Those that are borders or shores.</summary>
    public List<BarrierSegment> Dividers { get; } = [];

    public bool IsEmpty => count == 0 && Dividers.Count == 0;

    public void Clear()
    {
        count = 0;
        runBounds.Clear();
        Dividers.Clear();
    }

    public void Add(in BarrierSegment barrier, in Rect bounds)
    {
        if (barrier.Divides)
            Dividers.Add(barrier);
        if (barrier.Weight == 0)
            return;

        if (count % (Lanes * FoursPerRun) == 0)
            runBounds.Add(Rect.Empty);
        ref var run = ref CollectionsMarshal.AsSpan(runBounds)[^1];
        run = run.Union(bounds);

        var (index, lane) = Math.DivRem(count++, Lanes);
        if (index == fours.Length)
            Array.Resize(ref fours, 2 * index + FoursPerRun);
        if (lane == 0)
            fours[index] = new Four { Bounds = Rect.Empty };
        fours[index].Set(lane, barrier, bounds);
    }

    /// <summary>The px that run inside a box, each times its weight.</summary>
    public double WeightedLengthIn(in Box box)
    {
        var bounds = box.Bounds();
        var runs = CollectionsMarshal.AsSpan(runBounds);
        var filled = fours.AsSpan(0, (count + Lanes - 1) / Lanes);
        var sum = Vector256<double>.Zero;
        for (var run = 0; run < runs.Length; run++)
        {
            if (!runs[run].Meets(bounds))
                continue;
            var end = Math.Min((run + 1) * FoursPerRun, filled.Length);
            foreach (ref readonly var four in filled[(run * FoursPerRun)..end])
            {
                if (four.Bounds.Meets(bounds))
                    sum += WeightedLengthsIn(box, four);
            }
        }

        return sum[0] + sum[1] + sum[2] + sum[3];
    }

    /// <summary>As <see cref="Rect.Clips"/> does it, in the box's own axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> WeightedLengthsIn(in Box box, in Four four)
    {
        var x = four.X.All - Vector256.Create(box.X);
        var y = four.Y.All - Vector256.Create(box.Y);
        var (runX, runY) = (four.RunX.All, four.RunY.All);
        var (from, to) = (Vector256<double>.Zero, Vector256<double>.One);
        Clip(x * box.Cos + y * box.Sin, runX * box.Cos + runY * box.Sin, box.Width / 2, ref from, ref to);
        Clip(y * box.Cos - x * box.Sin, runY * box.Cos - runX * box.Sin, box.Height / 2, ref from, ref to);
        return ((to - from) * four.WeightedLength.All) & Vector256.LessThan(from, to);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Clip(
        Vector256<double> start, Vector256<double> run, double half, ref Vector256<double> from, ref Vector256<double> to)
    {
        var perPixel = Vector256<double>.One / (run | (Vector256.IsZero(run) & Vector256.Create(Hardly)));
        var middle = -start * perPixel;
        var reach = Vector256.Abs(perPixel) * half;
        var (enter, leave) = (middle - reach, middle + reach);
        from = Vector256.ConditionalSelect(Vector256.GreaterThan(enter, from), enter, from);
        to = Vector256.ConditionalSelect(Vector256.LessThan(leave, to), leave, to);
    }

    /// <summary>Lanes that are not set have no length.</summary>
    private struct Four
    {
        public Rect Bounds;
        public FourNumbers X;
        public FourNumbers Y;
        public FourNumbers RunX;
        public FourNumbers RunY;
        public FourNumbers WeightedLength;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Set(int lane, in BarrierSegment barrier, in Rect bounds)
        {
            Bounds = Bounds.Union(bounds);
            X[lane] = barrier.X0;
            Y[lane] = barrier.Y0;
            RunX[lane] = barrier.X1 - barrier.X0;
            RunY[lane] = barrier.Y1 - barrier.Y0;
            WeightedLength[lane] = barrier.Weight * Plane.Length(RunX[lane], RunY[lane]);
        }
    }
}
