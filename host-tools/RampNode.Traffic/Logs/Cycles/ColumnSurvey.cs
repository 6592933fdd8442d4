using RampNode.Files;
using RampNode.Files.Tables;

namespace RampNode.Traffic.Logs.Cycles;

/// <summary>One pass over a table with a column for each lane, to see what each column holds.</summary>
internal sealed class ColumnSurvey
{
    private readonly OrderedDictionary<string, (string Heading, Tally Tally)> _columns = [];

    public ColumnSurvey(IEnumerable<RereadableFile> files, TableLayout layout, CancellationToken cancellation)
    {
        foreach (var file in files)
        {
            using var table = new TableReader(file, new Findings(), layout);
            TableCell[] cells = [.. layout.Required.Skip(1).Select(table.Get), .. table.Others(heading => heading.Length > 0)];
            cells = [.. cells.DistinctBy(cell => cell.Heading)];
            Tally[] tallies = [.. cells.Select(cell => this[cell.Heading])];
            while (table.Read())
            {
                cancellation.ThrowIfCancellationRequested();
                for (int i = 0; i < cells.Length; i++)
                {
                    tallies[i].Add(cells[i].AnyNumber(), hasUnit: cells[i].Text.EndsWith('%'));
                }
            }
        }
    }

    public IEnumerable<string> Headings => _columns.Values.Select(column => column.Heading);

    /// <summary>The columns that hold numbers, in their order.</summary>
    public IEnumerable<(string Heading, Tally Tally)> Numeric => _columns.Values.Where(column => column.Tally.Values > 0);

    /// <summary>The occupancies, of all stations together, are too large to be in per cent.</summary>
    public bool HasScans => Tally.AreScans(
        [.. from column in Numeric where Logs.Headings.IsOccupancy(column.Heading) select column.Tally]);

    public Tally this[string heading]
    {
        get
        {
            _columns.TryAdd(UserText.Key(heading), (heading, new Tally()));
            return _columns[UserText.Key(heading)].Tally;
        }
    }
}
