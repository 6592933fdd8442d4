using RampNode.Core.Detection;
using RampNode.Core.Estimation;

namespace RampNode.Traffic.Logs.Checks;

/// <summary>Finds what would make a whole log mean something else: a wrong unit, or stations in the wrong order.</summary>
internal sealed class LogChecks(RampLog log)
{
    /// <summary>These faults last, so after a log's first week they are looked for on one day in seven.</summary>
    private const int DaysInWeek = 7;
    private const int CyclesInDay = 2880;

    private readonly UnitCheck _units = new(log);
    private readonly StationOrder _order = new();
    private readonly MeteredOrder _meteredOrder = new();
    private readonly Spells _outOfOrder = new();
    private (Station First, Station Second) _swapped = (Station.StopBar, Station.Entry);
    private long _rows;

    /// <summary>Empty for a sound log.</summary>
    public IEnumerable<string> Warnings => IsOutOfOrder ? _units.Warnings().Prepend(OrderWarning()) : _units.Warnings();

    public bool IsOutOfOrder => _outOfOrder.Duration > TimeSpan.Zero || _meteredOrder.Swapped is not null;

    /// <summary>Takes each of the log's rows in turn.</summary>
    public void Add(CycleRow row)
    {
        if (_rows++ / CyclesInDay is >= DaysInWeek and var day && day % DaysInWeek != 0)
        {
            return;
        }

        _units.Add(row);
        _order.Add(row.Input);
        _meteredOrder.Add(row.Input);
        if (_order.IsWrong)
        {
            _outOfOrder.Add(row, _rows);

            // With the two ends swapped, one half of the ramp may show it before the other.
            _swapped.First = _order.First < _swapped.First ? _order.First : _swapped.First;
            _swapped.Second = _order.Second > _swapped.Second ? _order.Second : _swapped.Second;
        }
    }

    private string OrderWarning()
    {
        var (first, second) = _meteredOrder.Swapped ?? _swapped;
        string what = log.UsesDetectorNames ? $"{first.Flag()} and {second.Flag()}" : "their columns or wires";
        string when = _outOfOrder.Duration > TimeSpan.Zero ? $" That showed {_outOfOrder}." : "";
        return $"Stations in the wrong order: changes in the traffic are counted {second.Place()} before they are counted "
            + $"{first.Place()}.{when} Check whether {what} are swapped, or their clocks differ.";
    }
}
