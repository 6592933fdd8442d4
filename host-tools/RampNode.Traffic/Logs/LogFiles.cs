using RampNode.Files;
using RampNode.Files.Packing;
using RampNode.Traffic.Logs.Formats;

namespace RampNode.Traffic.Logs;

/// <summary>
/// Finds the files of one log behind the names that the user gave: in folders, archives and workbooks. A file that was named
/// must be read. One that was only found may be of another kind, and is then left out with a warning.
/// </summary>
internal sealed class LogFiles(LogOptions options, CancellationToken cancellation) : IDisposable
{
    private const string StandardInput = "-";
    private const string MonitorsOwnFile = ".rampnode-monitor";

    private readonly List<RereadableFile> _opened = [];
    private readonly List<Found> _logs = [];
    private readonly List<Skipped> _skipped = [];

    /// <summary>The files on the disk that are being read.</summary>
    public IEnumerable<string> Paths => _logs.Select(log => log.File.Outermost.Name).Distinct();

    public bool HasWorkbook { get; private set; }

    /// <summary>The log disposes of this.</summary>
    public RampLog Open(IEnumerable<string> paths)
    {
        foreach (string path in paths)
        {
            int logsBefore = _logs.Count, skippedBefore = _skipped.Count;
            Add(path);
            if (_logs.Count == logsBefore)
            {
                var causes = _skipped.Skip(skippedBefore).Select(skipped => skipped.Cause);
                throw causes.OrderBy(cause => cause is not UnnamedDetectorsException).FirstOrDefault()
                    ?? new InputException($"No file matches '{Path.Combine(path, "*")}'. Check the name and the folder.");
            }
        }

        var format = _logs is [var only] ? only.Format : MainFormat();
        var log = format.Open([.. _logs.Where(one => one.Format == format).Select(one => one.File)], options, cancellation);
        foreach (var (file, other, _) in _logs.Where(one => one.Format != format))
        {
            log.ReportSkipped(file.Name, $"it is {other.Name}, and the rest is {format.Name}.");
        }

        foreach (var (name, cause) in _skipped)
        {
            log.ReportSkipped(name, cause.Message.Replace(name, "it"));
        }

        return log;
    }

    public void Dispose() => _opened.ForEach(file => file.Dispose());

    private void Add(string path)
    {
        if (path == StandardInput)
        {
            AddPacked(Keep(new RereadableFile(options.OpenStandardInput(), "standard input", cancellation)), wasNamed: true);
        }
        else if (!Directory.Exists(path))
        {
            foreach (string match in InputFile.Expand(path, ""))
            {
                AddPacked(Keep(new RereadableFile(match, cancellation)), wasNamed: true);
            }
        }
        else
        {
            var entries = Directory.GetFileSystemEntries(path)
                .Where(entry => !Archive.IsLitter(entry) && Path.GetFileName(entry) != MonitorsOwnFile);
            foreach (string entry in entries.Order(StringComparer.Ordinal))
            {
                Try(entry, wasNamed: false, () => AddPacked(Keep(OpenInFolder(entry)), wasNamed: false));
            }
        }
    }

    /// <summary>A pipe or a device has no length, and opening one could wait for ever.</summary>
    private RereadableFile OpenInFolder(string entry) =>
        Directory.Exists(entry) ? throw new InputException($"{entry} is a folder. Name it too, to have it read.")
        : new FileInfo(entry) is { Length: 0, LinkTarget: null } ? throw new InputException($"{entry} is empty.")
        : new RereadableFile(entry, cancellation);

    private RereadableFile Keep(RereadableFile file)
    {
        _opened.Add(file);
        return file;
    }

    private void AddPacked(RereadableFile file, bool wasNamed)
    {
        var members = Archive.Unpack(file);
        wasNamed &= members.Count == 1;
        foreach (var member in members)
        {
            Try(member.Name, wasNamed, () =>
            {
                var parts = SheetsOf(member) ?? [member];
                foreach (var part in parts)
                {
                    bool isNamed = wasNamed && parts.Length == 1;
                    Try(part.Name, isNamed, () => _logs.Add(new(part, LogFormats.Of(part, options, cancellation), isNamed)));
                }
            });
        }
    }

    private RereadableFile[]? SheetsOf(RereadableFile file)
    {
        if (Workbook.Sheets(file) is not { } sheets)
        {
            return null;
        }

        HasWorkbook = true;
        var chosen =
            sheets.Where(sheet => options.Sheet?.Equals(sheet.Sheet, StringComparison.OrdinalIgnoreCase) ?? true).ToList();
        return chosen.Count > 0 ? [.. chosen.Select(sheet => sheet.File)] : throw new InputException(
            $"{file.Name} has no sheet {UserText.Quote(options.Sheet)}. "
            + UserText.Suggest(options.Sheet!, [.. sheets.Select(sheet => sheet.Sheet)]));
    }

    private void Try(string name, bool wasNamed, Action add)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            add();
        }
        catch (Exception error) when (!wasNamed && error is InputException or IOException or UnauthorizedAccessException)
        {
            _skipped.Add(new(name, error as InputException ?? new InputException(error.Message, error)));
        }
    }

    /// <summary>That of the named files, or else of the named detectors, or else of most CSV files or most files.</summary>
    private ILogFormat MainFormat()
    {
        if (_logs.Where(one => one.WasNamed).DistinctBy(one => one.Format).ToList() is [var first, var second, ..])
        {
            throw new InputException($"{first.File.Name} is {first.Format.Name}, but {second.File.Name} is {second.Format.Name}. "
                + "Name files of one kind.");
        }

        string[] names = options.AllNames;
        var main = _logs.GroupBy(one => one.Format).MaxBy(kind => (
            kind.Any(one => one.WasNamed),
            names.Count(name => kind.Any(one => one.Holds(name))),
            kind.Count(one => one.File.OwnName.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)),
            kind.Count()))!;
        return names.Where(name => !main.Any(one => one.Holds(name))).Select(name => _logs.Find(one => one.Holds(name)))
            .FirstOrDefault(one => one is not null) is { } apart && names.Any(name => main.Any(one => one.Holds(name)))
                ? throw new InputException($"{apart.File.Name} is {apart.Format.Name}, but another of the ramp's detectors has "
                    + $"only {main.Key.Name}. All must be of one format: ask IRIS's Mayfly service for their counts as JSON.")
                : main.Key;
    }

    // Classes, since LINQ over a tuple is compiled anew at every start.
    private sealed record Found(RereadableFile File, ILogFormat Format, bool WasNamed)
    {
        /// <summary>Whether this is the detector's own file. A name with an extension, as 801.vlog, means that file.</summary>
        public bool Holds(string name) => Format is IrisBinsFormat or IrisVlogFormat && (Path.HasExtension(name)
            ? Path.GetFileName(File.OwnName).Equals(Path.GetFileName(name), StringComparison.OrdinalIgnoreCase)
            : DetectorName.AreSame(DetectorFile.Detector(File.OwnName), name));
    }

    private sealed record Skipped(string Name, InputException Cause);
}
