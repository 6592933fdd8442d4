using RampNode.Files;
using RampNode.Files.Tables;

namespace RampNode.Traffic.Logs.Counts;

/// <summary>The cells that all the detectors of a table's row share.</summary>
internal sealed record CountCells(TableReader Table, TimeCell Times, StatusCells? Status);

/// <summary>The one pass over a log of volumes by detector. It keeps those of the chosen detectors.</summary>
internal sealed class CountScan(
    LogOptions options, DateReading dates, Findings findings, ExternalSort<DetectorCount> counts, CancellationToken cancellation)
    : LogScan(options, dates, findings, cancellation)
{
    /// <summary>More than a lane can pass in an hour.</summary>
    public const double MaxVolume = 10_000;

    /// <summary>The volume of a row that the log itself marks as faulty.</summary>
    public const float Faulty = -1;

    /// <summary>As the format or the heading has it. The options overrule this and the next.</summary>
    public bool TimesAreStarts { get; set; } = true;

    /// <summary>Null where only the values can tell.</summary>
    public bool? VolumesAreFlows { get; set; } = false;

    /// <summary>The interval, in a format that states it.</summary>
    public double? Seconds { get; private set; }

    /// <summary>The occupancies that were given with no unit.</summary>
    public Tally BareOccupancies { get; } = new();

    /// <summary>The unit of some occupancy that was kept is yet to be settled.</summary>
    public bool HasBareOccupancy { get; private set; }

    public bool HasStatus { get; set; }

    /// <summary>What is wrong with the times, if that is why a detector has two rows for one of them.</summary>
    public string? TimesLack { get; private set; }

    public LogOptions Options { get; } = options;

    /// <summary>The detectors are lanes that are known only by their station.</summary>
    public bool HasStationsOnly { get; set; }

    public void StateSeconds(double seconds, FilePlace place) => Seconds = Seconds is not { } known || known == seconds
        ? seconds
        : throw InputException.At(place.File, place.Line, FormattableString.Invariant(
            $"one interval is {known} s and another {seconds} s. All the ramp's detectors must have the same."));

    /// <summary>Counts a volume for the listing, and says whether the detector is one to <see cref="Keep"/>.</summary>
    public bool Tally(Detector detector, double? volume)
    {
        CountRow();
        detector.Volumes.Add(volume);
        return detector.Lane >= 0;
    }

    /// <summary>A value that is null or negative is missing.</summary>
    public void Keep(Detector detector, WallTime time, double? volume, double? occupancy, long line, bool isBare = false)
    {
        static float Known(double? value) => value >= 0 ? (float)value : float.NaN;
        if (volume >= 0 || occupancy >= 0)
        {
            HasBareOccupancy |= isBare;
            counts.Add(new DetectorCount(time, (byte)detector.Lane, isBare, Known(volume), Known(occupancy), File, line));
        }
    }

    /// <summary>Keeps a table's current row, if its detector was chosen.</summary>
    public void Take(Detector detector, CountCells row, TableCell volume, TableCell? occupancy)
    {
        double? count = detector.Lane < 0 ? volume.AnyNumber() : volume.Volume(row.Table, MaxVolume);
        if (!Tally(detector, count))
        {
            return;
        }

        var time = Place(row.Times.Read(), detector.Order, row.Table.Place);
        TimesLack = row.Times.LacksClock ? "the rows have a date but no time of day. Add a column 'time', or 'hour' and 'minute'."
            : row.Times.LacksSeconds ? "no time has seconds. A spreadsheet may have cut them off: use the original file."
            : null;
        if (row.Status?.MarksFault() ?? false)
        {
            counts.Add(new DetectorCount(time, (byte)detector.Lane, false, Faulty, float.NaN, File, row.Table.Place.Line));
            return;
        }

        bool isBare = occupancy is not null && !occupancy.StatesItsUnit(Options);
        Keep(detector, time, count, occupancy?.Occupancy(Options, full: 1), row.Table.Place.Line, isBare);
    }
}
