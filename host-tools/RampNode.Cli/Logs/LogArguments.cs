using System.CommandLine;
using RampNode.Cli.Shell;
using RampNode.Core.Configuration;
using RampNode.Design;
using RampNode.Files;
using RampNode.Provisioning.Sites;
using RampNode.Traffic.Logs;
using RampNode.Traffic.Logs.Checks;
using RampNode.Traffic.Logs.Events;
using static System.FormattableString;

namespace RampNode.Cli.Logs;

/// <summary>The log of <c>replay</c> and <c>calibrate</c>, and the flags that say how to read it.</summary>
internal sealed class LogArguments
{
    private const int MaxFilterMs = DetectorSettings.MaxFilterMs;
    private const string Start = "start";
    private const string Flows = "flows";

    private readonly Argument<string[]> _paths = new("LOG")
    {
        Description = "The detector data: files (CSV, .xlsx, .zip, .gz, .vlog, JSON or XML), a folder, or - for standard input.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string[]> _entry = Names(
        "--entry", "The columns, detectors, stations or channels at the ramp's entrance, such as 16,17. Their counts are added.");

    private readonly Option<string[]> _mid = Names("--mid", "Those of the mid-ramp loops, if there are any.");
    private readonly Option<string[]> _stopBar = Names("--stop-bar", "Those of the passage loops, just past the stop bar.");
    private readonly Option<string> _device =
        Flags.Text("--device", "ID", "The controller or ramp to read, in a log of several.");
    private readonly Option<string> _sheet = Flags.Text("--sheet", "NAME", "The sheet to read, in a workbook of several.");

    private readonly Option<string> _times = Flags.Choice(
        "--times",
        "Whether a row's time is the start or the end of its interval (default: by the heading or the format).",
        Start,
        "end");

    private readonly Option<string> _volumes = Flags.Choice(
        "--volumes",
        "Whether volumes are vehicles per interval or flows in veh/h (default: by the heading or the format).",
        "counts",
        Flows);

    private readonly Option<string> _occupancy = Flags.Choice(
        "--occupancy",
        "The unit of occupancies; scans are 60 a second (default: by the heading or the values).",
        [.. Enum.GetNames<OccupancyUnit>().Select(name => name.ToLowerInvariant())]);

    private readonly Option<string> _badStatus =
        Flags.Text("--bad-status", "CODES", "The codes that mean a fault in a column such as 'status', as in 4,5.");

    private readonly Option<double?> _cycle = Flags.Number(
        "--cycle", "Event logs: the cycle, in seconds (default: 30).", Interval.CycleSeconds.Min, Interval.CycleSeconds.Max);

    private readonly Option<int?> _minPulse =
        Flags.Whole("--min-pulse", "Event logs: leave out calls shorter than this, in ms (default: 0, off).", 0, MaxFilterMs);

    private readonly Option<int?> _mergeGap =
        Flags.Whole(
            "--merge-gap", "Event logs: join calls with a gap shorter than this, in ms (default: 0, off).", 0, MaxFilterMs);

    private readonly Option<string> _dates =
        Flags.Dates("How to read a date such as 3/10/2026 (default: found from the log).");

    public LogArguments(Command command)
    {
        Flags.AddPaths(command, _paths);
        command.AddAll(
            _entry, _mid, _stopBar, _device, _sheet, _cycle, _minPulse, _mergeGap, _dates, _times, _volumes, _occupancy,
            _badStatus);
    }

    /// <param name="otherFlags">What a suggested command needs beside the detectors' names.</param>
    public RampLog Open(
        ParseResult arguments, Terminal terminal, Site? site, LoopRules rules, string otherFlags, CancellationToken cancellation)
    {
        var options = new LogOptions
        {
            OpenStandardInput = terminal.OpenInput,
            Dates = arguments.GetDateOrder(_dates),
            Entry = site?.Ramp.EntryChannels ?? [],
            Mid = site?.Ramp.MidChannels ?? [],
            StopBar = site?.Ramp.StopBarChannels ?? [],
            EntryNames = arguments.GetValue(_entry) ?? [],
            MidNames = arguments.GetValue(_mid) ?? [],
            StopBarNames = arguments.GetValue(_stopBar) ?? [],
            Device = arguments.GetValue(_device),
            Sheet = arguments.GetValue(_sheet),
            TimesAreStarts = arguments.GetValue(_times) is { } times ? times == Start : null,
            VolumesAreFlows = arguments.GetValue(_volumes) is { } volumes ? volumes == Flows : null,
            Occupancy = arguments.GetValue(_occupancy) is { } unit ? Enum.Parse<OccupancyUnit>(unit, ignoreCase: true) : null,
            BadStatuses = arguments.GetValue(_badStatus)?.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries) ?? [],
            Rules = rules,
            CycleSeconds = arguments.GetValue(_cycle) ?? site?.Ramp.Conditions.CycleSeconds ?? P1Conditions.DefaultCycleSeconds,
            MinPulseMs = arguments.GetValue(_minPulse) ?? site?.Detectors.MinPulseMs ?? 0,
            MergeGapMs = arguments.GetValue(_mergeGap) ?? site?.Detectors.MergeGapMs ?? 0,
        };
        try
        {
            return RampLog.Open(arguments.GetValue(_paths)!, options, cancellation);
        }
        catch (UnnamedDetectorsException unnamed)
        {
            string advice = unnamed.IsGuess
                ? "If these names mean what they seem to, run:"
                : "Put your ramp's own in this command:";
            throw new InputException(
                $"{unnamed.Message}\n{advice}\n  rampnode {TypedWithoutNames(arguments)} {unnamed.Flags}{otherFlags}", unnamed);
        }
    }

    /// <summary>A warning for each flag that the log has no use for. A site file's values draw none.</summary>
    public IEnumerable<string> UnusedFlags(RampLog log, ParseResult arguments)
    {
        IEnumerable<string> If(bool areUnused, string why, params Option[] flags) =>
            from flag in flags where areUnused && arguments.GetResult(flag) is not null select UserText.NoEffect(flag.Name, why);

        string ofCounts = Invariant($"the log holds counts for each {log.CycleSeconds} s, and not single vehicles");
        return
        [
            .. If(!log.UsesDetectorNames, "the log has its own columns in and out", _entry, _mid, _stopBar),
            .. If(log is not EventLog, ofCounts, _cycle, _minPulse, _mergeGap),
            .. If(!log.HasDevices, "the log names no controller or ramp", _device),
            .. log.UnusedOptions(),
        ];
    }

    private static Option<string[]> Names(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "NAMES",
        CustomParser = result =>
        {
            // PowerShell can pass 16,17 as "16 17". A heading such as "Lane 1" has a space of its own.
            string text = string.Join(',', result.Tokens.Select(token => token.Value));
            bool isSpacedList = text.Split(' ').All(word => word.Any(char.IsAsciiDigit));
            char[] separators = isSpacedList ? [',', ';', ' '] : [',', ';'];
            string[] names = text.Split(separators, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            const int Most = LogOptions.MaxChannelsPerEnd;
            if (names.Length is 0 or > Most
                || names.DistinctBy(one => one.TrimStart('0').ToUpperInvariant()).Count() < names.Length)
            {
                result.AddError(
                    $"{name} must be 1 to {Most} different channel numbers or names, such as 16,17, not {UserText.Quote(text)}.");
            }

            return names;
        },
    };

    private string TypedWithoutNames(ParseResult arguments)
    {
        string[] flags = [_entry.Name, _mid.Name, _stopBar.Name];
        string[] words = [.. arguments.Tokens.Select(token => token.Value)];
        var kept = words.Where((word, i) => !flags.Contains(word) && (i == 0 || !flags.Contains(words[i - 1])));
        return string.Join(' ', kept.Select(UserText.AsArgument));
    }
}
