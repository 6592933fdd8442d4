using System.Runtime.CompilerServices;
using RampNode.Core.Estimation;
using RampNode.Files.Tables;

namespace RampNode.Traffic.Logs.Cycles;

/// <summary>Reads the roadside unit's columns of a cycle log.</summary>
internal sealed class CvCells(TableReader table, double maxCount)
{
    private readonly TableCell[] _counts =
        CycleColumns.Cv.Any(column => table.Find(column) is not null) ? [.. CycleColumns.Cv.Select(table.Get)] : [];

    private readonly TableCell? _queueAtStart = table.Find(CycleColumns.CvQueueAtStart);
    private readonly TableCell? _age = table.Find(CycleColumns.CvAge);

    public bool HasColumns => _counts.Length > 0;

    public bool HasQueueAtStart => _queueAtStart is not null;

    public float? QueueAtEnd { get; private set; }

    /// <summary>Loggers write -1 or -9 for what they lack. Noise makes a count negative too, but not several alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool MeanNoValue(float? count, float? other) => count <= -1 && count == other;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadInto(CycleInput input)
    {
        float? atStart = Count(_queueAtStart);
        (input.HasCvQueueAtStart, input.CvQueueAtStart) = (atStart is not null, atStart ?? 0);
        if (_counts.Length == 0)
        {
            return;
        }

        switch (Count(_counts[0]), Count(_counts[1]), QueueAtEnd = Count(_counts[2]))
        {
            case var (entered, left, onRamp) when MeanNoValue(entered, left) && onRamp == entered:
                QueueAtEnd = null;
                table.Report("the CV cells all hold one negative number, so the cycle was read as one with no CV data.");
                break;
            case (float entered, float left, float onRamp):
                (input.HasCv, input.CvIn, input.CvOut, input.CvQueueAtEnd) = (true, entered, left, onRamp);
                input.CvAgeMs = (int)Math.Round((_age?.NumberOrReport(0, TimeSpan.SecondsPerHour) ?? 0) * 1000);
                break;
            case (not null, _, _) or (_, not null, _):
                table.Report("some CV cells have no value, so the cycle was read as one with no CV data.");
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float? Count(TableCell? cell) => (float?)cell?.Number(CycleTable.MinCount, maxCount);
}
