using System.Globalization;
using RampNode.Files;
using RampNode.Files.Tables;

namespace RampNode.Rsu.Reading.Tables;

/// <summary>Reads a table with a row for each position, as from Safety Pilot, USDOT's DataHub or a probe vendor.</summary>
internal sealed class BsmTable
{
    private const string NotATime =
        "its time is neither like 2026-03-10 13:30:30.5 nor a Unix time, or is in a year that cannot be";

    private const string LongRow = "it has more cells than the header, as a thousands separator or a decimal comma can cause";

    private const int SafetyPilotCells = 19;
    private const int SafetyPilotTimeDigits = 15;
    private const int RowsToJudgeBy = 20_000;

    private static readonly TableColumn SecMark = new("secMark", "coreData_secMark");

    /// <summary>Safety Pilot's name for secMark, used only where there is no full time.</summary>
    private static readonly TableColumn OnlySecMark = new("secMark", "coreData_secMark", "DSecond");

    private static readonly TableColumn Unused = new("unused");

    private readonly BsmColumns _given;
    private readonly TableColumn _id;
    private readonly TableColumn _time;
    private readonly TableColumn _latitude;
    private readonly TableColumn _longitude;
    private readonly TableColumn _speed;
    private readonly TableColumn _heading;

    /// <summary>The flags that were given and have had no effect yet, each with the reason.</summary>
    private readonly OrderedDictionary<string, string> _idleFlags = [];

    public BsmTable(BsmColumns given)
    {
        static TableColumn Column(string? named, params string[] usual) => named is null ? new(usual[0], usual[1..]) : new(named);

        // A plain "id" comes last, since beside another it is the number of the row.
        _given = given;
        _id = Column(
            given.Id, "vehicle_id", "coreData_id", "journey_id", "trip_id", "TxDevice", "temporary_id", "temp_id", "veh_id",
            "probe_id", "device_id", "vehicle", "id");
        _time = Column(
            given.Time,
            [
                "time", "timestamp", "Gentime", "metadata_generatedAt", "metadata_recordGeneratedAt", "recordGeneratedAt",
                "captured_timestamp", "capture_time", "date_time", "epoch", "epoch_time",
                .. Units.TimesNamed("time", "timestamp", "epoch"),
            ]);
        _latitude = Column(
            given.Latitude, "latitude", "lat", "coreData_position_lat", "coreData_position_latitude", "coreData_lat",
            "location_latitude", "latitude_deg", "lat_deg");
        _longitude = Column(
            given.Longitude, "longitude", "lon", "long", "lng", "coreData_position_long", "coreData_position_longitude",
            "coreData_long", "location_longitude", "longitude_deg", "lon_deg");
        _speed = Column(given.Speed, ["speed", "coreData_speed", .. Units.SpeedsNamed("speed", "vehicle_speed")]);
        _heading = Column(given.Heading, "heading", "coreData_heading", "bearing", "course", "heading_deg");
        foreach (string flag in given.Flags)
        {
            _idleFlags[flag] = "the input is no table";
        }
    }

    /// <summary>Whether a line is a table's header, or a row of Safety Pilot's files, which have none.</summary>
    public bool Matches(string line)
    {
        string[] cells = line.Split([',', ';', '\t', '|'], StringSplitOptions.TrimEntries);
        string latitude = _given.Latitude ?? "lat";
        return IsSafetyPilotRow(cells) || (cells.Length >= 3 && cells.Any(
            cell => cell.Contains(latitude, StringComparison.OrdinalIgnoreCase)) && !line.Any(c => c is '{' or '}' or '<'));
    }

    /// <param name="mayLookAhead">False for a pipe, whose later rows may be long in coming.</param>
    public void Read(RereadableFile file, Intake intake, bool mayLookAhead)
    {
        var (findings, dates) = (new Findings(), new DateReading([file], _given.Dates));
        using var table = Open(file, findings);
        table.OnLongRow = place => intake.Skip(place.Line, LongRow);
        var rows = Rows(table);
        var clock = rows.Time is null ? null : new TableClock(
            rows.Time,
            new TimeCell(table, _time, dates),
            _given.SecondsPerTime ?? FindTimeUnit(file, table.Layout, mayLookAhead ? RowsToJudgeBy : 1, intake));
        while (table.Read())
        {
            var message = rows.Message();
            var stamp = clock?.Read(message.SecMark);
            if (rows.Id.Text.IsEmpty || (clock is not null && stamp is null))
            {
                intake.Skip(table.Place.Line, rows.Id.Text.IsEmpty ? "it has no id" : NotATime);
            }
            else
            {
                intake.Add(message, stamp);
            }
        }

        findings.Messages.ToList().ForEach(intake.Warn);
        NoteUseOfFlags(rows, clock, dates);
    }

    private void NoteUseOfFlags(PositionRows rows, TableClock? clock, DateReading dates)
    {
        foreach (string flag in _idleFlags.Keys.ToList())
        {
            string? reason = flag switch
            {
                "--speed-unit" when !rows.HasUsedSpeedUnit => "no column of speeds was found, or it is in J2735's integers",
                "--time-unit" when clock is not { HasUsedUnit: true } => "the times are not numbers",
                "--dates" when !dates.WasNeeded => "no date is written like 3/10/2026",
                _ => null,
            };
            if (reason is null)
            {
                _idleFlags.Remove(flag);
            }
            else
            {
                _idleFlags[flag] = reason;
            }
        }
    }

    /// <summary>For when no more tables can come.</summary>
    public void WarnOfIdleFlags(Intake intake)
    {
        foreach (var (flag, reason) in _idleFlags)
        {
            intake.Warn(UserText.NoEffect(flag, reason));
        }

        _idleFlags.Clear();
    }

    private static bool IsSafetyPilotRow(string[] cells) => cells.Length == SafetyPilotCells
        && cells[3].Length == SafetyPilotTimeDigits
        && cells.All(cell => double.TryParse(cell, CultureInfo.InvariantCulture, out _));

    private PositionRows Rows(TableReader table) => new()
    {
        Table = table,
        Id = table.Get(_id),
        Latitude = table.Get(_latitude),
        Longitude = table.Get(_longitude),
        Time = table.Find(_time),
        SecMark = table.Find(SecMark) ?? table.Find(OnlySecMark),
        Speed = table.Find(_speed),
        Heading = table.Find(_heading),
        MetresPerSecond = _given.MetresPerSecond ?? Units.MetresPerSecond(table.Find(_speed)?.Heading ?? "") ?? 1,
    };

    /// <summary>The seconds that a time of 1 is, by the heading or the first rows. Null to go by each time's size.</summary>
    private double? FindTimeUnit(RereadableFile file, TableLayout layout, int mostRows, Intake intake)
    {
        using var table = TableReader.LookAhead(file, layout);
        var rows = Rows(table);
        double? named = Units.Seconds(rows.Time!.Heading);
        var first = new List<(double Time, Bsm Message)>();
        for (int row = 0; row < mostRows && table.Read(); row++)
        {
            if (rows.Time.AnyNumber() is not { } time)
            {
                continue;
            }

            // A Unix time's size is surer than a heading. But elapsed microseconds reach that size within minutes.
            if (named is not null)
            {
                return named < 1e-3 ? named : Stamp.UnixUnit(time) ?? named;
            }

            if (TimeCell.IsUnixTime(rows.Time.Text.ToString()) || TableClock.IsSafetyPilotTime(time))
            {
                return null;
            }

            first.Add((time, rows.Message()));
        }

        if (PaceCheck.Unit(first) is not var (seconds, name))
        {
            return null;
        }

        intake.Warn($"{file.Name}: the times were read as {name}, the only unit that fits how the vehicles move. "
            + "To settle it, give --time-unit.");
        return seconds;
    }

    private TableReader Open(RereadableFile file, Findings findings)
    {
        // A column that the user has named must be there.
        TableColumn[] named = [.. new[] { (_given.Speed, _speed), (_given.Heading, _heading) }
            .Where(column => column.Item1 is not null).Select(column => column.Item2)];
        TableColumn[] optional = [.. new[] { _speed, _heading }.Except(named)];
        TableColumn[] besideTime = [SecMark, TimeCell.DateColumn];
        TableLayout[] layouts =
        [
            new("a table of positions", [_latitude, _longitude, _id, _time, .. named], [.. optional, .. besideTime])
            {
                Advice = BsmDecoder.ColumnAdvice,
                ColumnsOfBareRow = cells => !IsSafetyPilotRow(cells) ? null :
                [
                    Unused, Unused, _id, _time, Unused, Unused, Unused, _latitude, _longitude, Unused, _speed, _heading,
                    .. Enumerable.Repeat(Unused, SafetyPilotCells - 12),
                ],
            },
            new("a table of BSMs", [_latitude, _longitude, _id, OnlySecMark, .. named], optional),
        ];
        return new TableReader(file, findings, _given.Time is null ? layouts : layouts[..1]);
    }
}
