using System.CommandLine;
using RampNode.Bench;
using RampNode.Bench.Suite;
using RampNode.Cli.Bench;
using RampNode.Cli.Shell;
using RampNode.Design;
using RampNode.Files;
using RampNode.Messaging;
using RampNode.Provisioning.Boards;
using RampNode.Provisioning.Sites;

namespace RampNode.Cli.Commands;

internal sealed class BenchCommand : CliCommand
{
    private const string DefaultFolder = "rampnode-bench";

    private static readonly string[] BrokerFlags = ["--broker", "--user", "--ca-file"];

    private readonly Option<bool> _virtual = Flags.Switch("--virtual", "Test the firmware on virtual boards, with no hardware.");
    private readonly Option<string> _generator =
        Flags.Text("--generator", "FILE", "The site file of a second ESP32 that runs the pulse generator's firmware.");
    private readonly Option<string> _tests = Flags.Text(
        "--tests", "NAMES", $"Which of the suite to run, with commas (default: all): {string.Join(", ", StandardSuite.Names)}.");
    private readonly Option<bool> _checkOutput = Flags.Switch(
        "--check-output", "Test the queue-high pin too, which needs a wire from it to the generator's. --virtual always does.");
    private readonly Option<string> _serialNumber =
        Flags.Text("--serial-number", "TEXT", "The board's serial number, for the report (default: a line to write on).");
    private readonly Option<string> _tester =
        Flags.Text("--tester", "NAME", "Who ran the test, for the report (default: a line to write on).");
    private readonly Option<string> _out = Flags.Text("--out", "DIR", $"The folder for report.html (default: {DefaultFolder}).");
    private readonly Option<bool> _json = Flags.Json();
    private readonly SiteOption _site;
    private readonly LabOptions _lab;
    private readonly BrokerOptions _broker;

    public BenchCommand()
        : base(
            "bench",
            "Test a board before it goes into a cabinet: give it known pulses and CV counts, and pass or fail what it reports.",
            "rampnode bench --virtual",
            "rampnode bench --site site.json --generator generator.json --user bench",
            "rampnode bench --site site.json --rate 0.5 --width 400 --count 30 --lanes in1,out1")
    {
        _site = new SiteOption(this, "The node's site file (default: site.json; with --virtual and no such file, an example).");
        this.AddAll(_virtual, _generator, _tests, _checkOutput);
        _lab = new LabOptions(this);
        _broker = new BrokerOptions(this);
        this.AddAll(_serialNumber, _tester, _out, _json);
    }

    public override async Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        bool isVirtual = arguments.GetValue(_virtual);
        bool isExample = isVirtual && _site.Path(arguments) is null && !Path.Exists(SiteFile.DefaultPath);
        var site = isExample ? ExampleSite() : _site.ReadForNode(arguments, terminal);
        var config = site.ToNodeConfig();
        var lab = _lab.Read(arguments, config);
        string? generator = arguments.GetValue(_generator);
        string[]? tests = arguments.GetValue(_tests)?.Split(',', StringSplitOptions.TrimEntries);
        bool checksOutput = arguments.GetValue(_checkOutput);
        string? suiteFlag = tests is not null ? _tests.Name : checksOutput ? _checkOutput.Name : null;
        RequireOneSource(isVirtual, generator is not null, lab is not null, suiteFlag);
        if (isVirtual && BrokerFlags.FirstOrDefault(flag => arguments.GetResult(flag) is not null) is { } brokerFlag)
        {
            throw new InputException($"--virtual brings its own broker, which needs no login. Leave out {brokerFlag}.");
        }

        tests = checksOutput && tests is not null ? [.. tests, OutputTest.TestName] : tests;
        var suite = new StandardSuite(config)
        {
            IsOutputWired = isVirtual || checksOutput || tests?.Contains(OutputTest.TestName) == true,
        };
        var setup = new BenchSetup(config, lab, lab is null ? suite.Tests(tests ?? []) : [], terminal);
        terminal.Error.WriteLine(isExample
            ? $"There is no {SiteFile.DefaultPath} here, so an example site is tested."
            : $"Testing {site.Name}, from {_site.Path(arguments) ?? SiteFile.DefaultPath}.");
        string page = Path.Combine(WritableFolder.Create(arguments.GetValue(_out) ?? DefaultFolder), "report.html");
        var report = await (isVirtual
            ? setup.RunVirtualAsync(cancellation)
            : setup.RunRealAsync(
                _broker.Read(arguments, terminal, site.Broker)!,
                generator is null ? null : SiteFile.Load(generator),
                cancellation));

        foreach (string cause in report.Result.Causes)
        {
            terminal.Error.WriteLine($"likely cause: {cause}");
        }

        report = report with { SerialNumber = arguments.GetValue(_serialNumber), Tester = arguments.GetValue(_tester) };
        report.ToPage().Save(page);
        if (arguments.GetValue(_json))
        {
            terminal.WriteJson(ToJson(report, page));
        }
        else
        {
            terminal.Out.WriteLine($"{report.Verdict}{terminal.Out.NewLine}Report: {page}");
        }

        return report.Result.Passed ? 0 : 1;
    }

    private static void RequireOneSource(bool isVirtual, bool hasGenerator, bool hasLab, string? suiteFlag)
    {
        string? problem = (isVirtual, hasGenerator, hasLab) switch
        {
            (false, false, false) =>
                "Name a source of pulses: --generator FILE for a second ESP32, --rate for a lab generator, or --virtual.",
            (true, true, _) => "--virtual brings its own generator. Leave out --generator.",
            (_, true, true) => "Give either --generator or a lab generator's --rate and --width, not both.",
            (_, _, true) when suiteFlag is not null => $"A lab generator cannot play the standard suite. Leave out {suiteFlag}.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }

    /// <summary>The paper's ramp, on the board that has pins for the most lanes.</summary>
    private static Site ExampleSite()
    {
        var board = BoardProfile.All.MaxBy(profile => profile.DefaultPins.LaneCount)!;
        var ramp = new Ramp(Capacity: 32, new P1Conditions(Alpha: 0.25));
        return new Site
        {
            Name = "virtual",
            Board = board,
            Pins = board.DefaultPins,
            Ramp = ramp,
            RobustGain = ramp.DesignRobustGain(),
            TunedGain = ramp.DesignTunedGain(),
            QueueHigh = QueueHighRule.For(ramp.Capacity),
            Broker = BrokerSettings.Parse("127.0.0.1"),
        };
    }

    private static object ToJson(BenchReport report, string page) => new
    {
        report.Result.Passed,
        report.Config.Site,
        report.Result.Causes,
        Tests = report.Result.Tests.Select(test => new
        {
            test.Name,
            test.Outcome,
            test.Notes,
            Checks = test.Checks.Count,
            Failures = test.Checks.Where(check => !check.Passed)
                .Select(check => new { check.Row, check.Subject, check.Expected, check.Actual }),
        }),
        Report = page,
    };
}
