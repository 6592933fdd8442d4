using RampNode.Core.Estimation;
using RampNode.Design;
using RampNode.Files.Tables;
using RampNode.Traffic.Replay;

namespace RampNode.Traffic.Logs.Cycles;

/// <summary>Reads the columns that a node's recording adds to a cycle log.</summary>
internal sealed class NodeCells(TableReader table)
{
    private const double MaxMagnitude = CycleTable.MaxInRecord;
    private const float MaxBalance = 10;

    private static readonly float MaxCapacity = (float)Interval.TypicalQueue.Max;

    private readonly TableCell[] _tuning = AllOrNone(table, CycleColumns.Tuning);
    private readonly TableCell[] _robust = AllOrNone(table, CycleColumns.RobustState);
    private readonly TableCell[] _tuned = AllOrNone(table, CycleColumns.TunedState);
    private readonly TableCell? _hasRsu = table.Find(CycleColumns.HasRsu);
    private EstimatorSettings? _lastTuning;

    public bool HasColumns => _tuning.Length + _robust.Length + _tuned.Length > 0;

    public NodeRecord Read() => new(ReadTuning(), ReadState(_robust), ReadState(_tuned));

    /// <summary>The ramp's layout as the current row states it.</summary>
    public RampLayout ReadLayout() => new()
    {
        Lanes = (int)(table.Find(CycleColumns.Lanes)?.NumberOrReport(0, LogOptions.MaxChannelsPerEnd) ?? 0),
        LengthMetres = (int)(table.Find(CycleColumns.Length)?.NumberOrReport(0, ushort.MaxValue) ?? 0),
        MidPosition = (float)(table.Find(CycleColumns.MidPosition)?.NumberOrReport(0, 1) ?? 0),
        BypassLane = (int)(table.Find(CycleColumns.BypassLane)?.NumberOrReport(0, LogOptions.MaxChannelsPerEnd) ?? 0),
    };

    private static TableCell[] AllOrNone(TableReader table, TableColumn[] columns) =>
        columns.All(column => table.Find(column) is not null) ? [.. columns.Select(table.Get)] : [];

    private static float? Value(TableCell cell) => (float?)cell.Number(-MaxMagnitude, MaxMagnitude);

    private static float Required(TableCell cell) => Value(cell) ?? throw cell.Error("a number");

    private static float Positive(TableCell cell, float max) => Required(cell) is > 0 and var value && value <= max
        ? value
        : throw cell.Error(FormattableString.Invariant($"above 0 and at most {max}"));

    private static FilterState? ReadState(TableCell[] cells) =>
        cells is [var allCell, var cvCell] && Value(allCell) is { } all ? new FilterState(all, Required(cvCell)) : null;

    /// <summary>The same instance for as long as the tuning stays the same.</summary>
    private EstimatorSettings? ReadTuning()
    {
        if (_tuning is not [var alpha, var capacity, var robust1, var robust2, var tuned1, var tuned2, var balance]
            || alpha.Text.IsEmpty)
        {
            return _lastTuning;
        }

        // With no roadside unit the filters only count, and the node's alpha and gains are stand-ins.
        if (Value(alpha) == 0 || (_hasRsu is { Text.IsEmpty: false } && !_hasRsu.Flag()))
        {
            var counting =
                new EstimatorSettings(0, Positive(capacity, MaxCapacity), default, default, Positive(balance, MaxBalance));
            return counting == _lastTuning ? _lastTuning : _lastTuning = counting;
        }

        var tuning = new EstimatorSettings(
            Positive(alpha, 1),
            Positive(capacity, MaxCapacity),
            new Gain(Required(robust1), Required(robust2)),
            new Gain(Required(tuned1), Required(tuned2)),
            Positive(balance, MaxBalance));
        if (tuning == _lastTuning)
        {
            return _lastTuning;
        }

        return new[] { tuning.RobustGain, tuning.TunedGain }.All(gain => FixedGainFilter.IsStable(tuning.Alpha, gain.L1, gain.L2))
            ? _lastTuning = tuning
            : throw table.Error(
                "a recorded gain is unstable, so no node ran with it. Remove the tuning columns and give --alpha.");
    }
}
