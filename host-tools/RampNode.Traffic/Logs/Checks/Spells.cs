using System.Globalization;
using static System.FormattableString;

namespace RampNode.Traffic.Logs.Checks;

/// <summary>The cycles in which something held, with the times of the first few runs of them.</summary>
internal sealed class Spells
{
    private const int SpellsKept = 3;

    private readonly List<(DateTime From, DateTime To)> _first = [];
    private long _spells;
    private long _cycles;
    private long _lastNumber = long.MinValue;

    public TimeSpan Duration { get; private set; }

    /// <param name="number">The row's place in the log, by which it is known to follow the one before.</param>
    public void Add(CycleRow row, long number)
    {
        var cycle = TimeSpan.FromMilliseconds(row.Input.CycleMs);
        if ((number != _lastNumber + 1 || row.AfterGap) && ++_spells <= SpellsKept)
        {
            _first.Add((row.Time.Ticks < cycle.Ticks ? row.Time : row.Time - cycle, row.Time));
        }
        else if (_spells <= SpellsKept)
        {
            _first[^1] = (_first[^1].From, row.Time);
        }

        (_lastNumber, _cycles, Duration) = (number, _cycles + 1, Duration + cycle);
    }

    /// <summary>As "in 24 cycles, from 2026-03-17 07:14:30 to 07:26:30".</summary>
    public override string ToString() => Invariant($"in {_cycles:N0} {(_cycles == 1 ? "cycle" : "cycles")}, ")
        + string.Join(", ", _first.Select(
            spell => $"from {Time(spell.From, withDate: true)} to {Time(spell.To, spell.To.Date != spell.From.Date)}"))
        + (_spells > SpellsKept ? Invariant($", and in {_spells - SpellsKept:N0} more spells") : "");

    private static string Time(DateTime time, bool withDate) =>
        time.ToString(withDate && time.Year > 1 ? "yyyy-MM-dd HH:mm:ss" : "HH:mm:ss", CultureInfo.InvariantCulture)
        + (time.Kind == DateTimeKind.Utc ? " UTC" : "");
}
