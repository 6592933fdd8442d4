using RampNode.Files;
using RampNode.Monitor;
using RampNode.Monitor.Health;
using static System.FormattableString;

namespace RampNode.Cli.Monitoring;

/// <param name="Trust">Set on the lines of a ramp that needs attention, to say how urgently.</param>
internal readonly record struct TableLine(string Text, Trust? Trust = null);

/// <summary>The corridor as plain text: a heading, a row for each ramp with its problems in words below it, and notes.</summary>
internal static class RampTable
{
    private const string Unknown = "-";
    private const string Gap = "  ";
    private const string Indent = "    ";

    /// <summary>Sentences are wrapped here even where more would fit, as in a log.</summary>
    private const int MaxSentenceWidth = 79;

    /// <summary>The most important comes first, since a narrow window loses columns from the right.</summary>
    private static readonly Column[] Columns =
    [
        new("Ramp", ramp => ramp.Site),
        new("Trust", TrustOf),
        new("Queue", WhileCurrent(ramp => Marked(ramp, Invariant($"{ramp.Queue:0.0}/{ramp.Capacity}")))),
        new("Wait", WhileCurrent(ramp => ramp.WaitSeconds is { } wait ? Marked(ramp, $"{wait} s") : null)),
        new("Call", WhileCurrent(ramp => ramp.Call is { } call ? Wording.Of(call) : null)),
        new("In/out veh/h", WhileCurrent(ramp => $"{Number(ramp.Volume.Entry)}/{Number(ramp.Volume.StopBar)}")),
        new("CVs", WhileCurrent(ramp => ramp.HasRsu == false ? "no RSU" : Percent(ramp.CvShare))),
        new("Occupancy", WhileCurrent(ramp => Percent(ramp.Occupancy.Entry))),
        new("Last report", ramp => ramp.CycleAgeSeconds is { } age ? $"{Wording.Duration(age)} ago" : null),
        new("Config", ramp => ramp.Checksum),
    ];

    /// <summary>No line is longer than <paramref name="width"/>. If the lines are too many, the worst ramps are kept.</summary>
    public static List<TableLine> Lines(CorridorView view, int width = int.MaxValue, int height = int.MaxValue)
    {
        var candidates = view.Ramps.Take(height).ToList();
        string[] rows = Rows(candidates, width);
        int room = height - 1 - Notes(view, hidden: view.Ramps.Count, width).Count();
        List<TableLine[]> Blocks(int mostProblems) =>
            [.. candidates.Select((ramp, i) => Block(ramp, rows[i + 1], mostProblems, width))];

        var blocks = Blocks(int.MaxValue);
        blocks = blocks.Sum(block => block.Length) <= room ? blocks : Blocks(mostProblems: 1);
        var shown = blocks.TakeWhile((block, i) => (room -= block.Length) >= 0 || i == 0).ToList();
        return [new(rows[0]), .. shown.SelectMany(block => block), .. Notes(view, view.Ramps.Count - shown.Count, width)];
    }

    private static string TrustOf(RampView ramp) => ramp.Trust switch
    {
        Trust.Trusted => "trusted",
        Trust.Doubtful => "doubtful",
        Trust.Untrusted => "NOT TRUSTED",
        _ when ramp.State != NodeState.Online => ramp.State.ToString().ToUpperInvariant(),
        _ => ramp.NeedsAttention ? "NO DATA" : "waiting",
    };

    private static Func<RampView, string?> WhileCurrent(Func<RampView, string?> cell) =>
        ramp => ramp.Trust == Trust.NoData ? null : cell(ramp);

    private static string Marked(RampView ramp, string estimate) => ramp.Trust == Trust.Untrusted ? $"{estimate}?" : estimate;

    private static string Number(double? value) => value is null ? Unknown : Invariant($"{value:0}");

    private static string? Percent(double? share) =>
        share is null ? null : share < 0.1 ? Invariant($"{100 * share:0.#}%") : Invariant($"{100 * share:0}%");

    /// <summary>The heading and each ramp's row, in as many whole columns as fit.</summary>
    private static string[] Rows(List<RampView> ramps, int width)
    {
        string[] rows = new string[ramps.Count + 1];
        foreach (var column in Columns)
        {
            string[] cells = [column.Heading, .. ramps.Select(ramp => column.Cell(ramp) ?? Unknown)];
            int columnWidth = cells.Max(cell => cell.Length);
            if (rows[0]?.Length + columnWidth > width)
            {
                break;
            }

            rows = [.. rows.Zip(cells, (row, cell) => row + cell.PadRight(columnWidth) + Gap)];
        }

        return [.. rows.Select(row => row[..Math.Min(row.Length, width)].TrimEnd())];
    }

    private static TableLine[] Block(RampView ramp, string row, int mostProblems, int width)
    {
        int others = ramp.Problems.Count - mostProblems;
        var sentences = ramp.Problems.Take(mostProblems)
            .Select(problem => others > 0 ? $"{problem.Text} (+{others} more)" : problem.Text);
        if (ramp is { Disputed: true, Trust: not Trust.NoData, Last: { } last })
        {
            sentences = sentences.Append(Invariant(
                $"This queue is {ramp.Estimator}'s, but matching says {last.Matching:0.0} +/- {2 * last.MatchingSd:0.0}."));
        }

        Trust? trust = ramp.NeedsAttention ? ramp.Trust : null;
        var lines = sentences.SelectMany(text => Wrap(text, Indent, width)).Prepend(row);
        return [.. lines.Select(line => new TableLine(line, trust))];
    }

    private static IEnumerable<TableLine> Notes(CorridorView view, int hidden, int width)
    {
        int online = view.Ramps.Count(ramp => ramp.State == NodeState.Online);
        int troubled = view.Ramps.Count(ramp => ramp.NeedsAttention);
        (bool Applies, string Text, Trust? Trust)[] notes =
        [
            (true, view.Ramps.All(ramp => ramp.State == NodeState.Unheard)
                ? "No node has reported yet, or this user may not read the nodes' topics."
                : $"Online: {online} of {view.Ramps.Count}. Needing attention: {troubled}.", null),
            (hidden > 0, $"{hidden} more do not fit in this window; --web shows them all.", null),
            (view.Refused > 0, $"Unreadable messages: {view.Refused}. The last was on {view.LastRefusal}", null),
            (!view.Connected, "The monitor has no connection to the broker, so these figures are old.", Trust.NoData),
        ];
        return notes.Where(note => note.Applies)
            .SelectMany(note => Wrap(UserText.Printable(note.Text), "", width).Select(line => new TableLine(line, note.Trust)));
    }

    private static IEnumerable<string> Wrap(string text, string indent, int width)
    {
        int room = Math.Max(1, Math.Min(width, MaxSentenceWidth) - indent.Length);
        while (text.Length > room)
        {
            int end = text.LastIndexOf(' ', room) is > 0 and var space ? space : room;
            yield return indent + text[..end];
            text = text[end..].TrimStart();
        }

        yield return indent + text;
    }

    private sealed record Column(string Heading, Func<RampView, string?> Cell);
}
