using System.CommandLine;
using RampNode.Bench.Lab;
using RampNode.Cli.Shell;
using RampNode.Core.Configuration;
using RampNode.Files;

namespace RampNode.Cli.Bench;

/// <summary>The flags that describe a lab pulse generator's settings.</summary>
internal sealed class LabOptions
{
    private const int LongestSeconds = 24 * 3600;

    private readonly Option<double?> _rate = Flags.Number("--rate", "Lab generator: pulses a second.", 0.05, 25, "HZ");
    private readonly Option<int?> _width = Flags.Whole("--width", "Lab generator: the width of a pulse.", 1, 10_000, "MS");
    private readonly Option<int?> _duration =
        Flags.Whole("--duration", "Lab generator: how long to judge continuous pulses.", 1, LongestSeconds, "SECONDS");
    private readonly Option<int?> _count = Flags.Whole("--count", "Lab generator: the pulses in one burst.", 1, 100_000);
    private readonly Option<string> _lanes =
        Flags.Text("--lanes", "NAMES", "Lab generator: the inputs wired to it, such as in1,out1 (default: all).");

    public LabOptions(Command command) => command.AddAll(All);

    private Option[] All => [_rate, _width, _duration, _count, _lanes];

    /// <summary>Null when none of the flags is given.</summary>
    public LabPulses? Read(ParseResult arguments, NodeConfig config)
    {
        if (All.All(option => arguments.GetResult(option) is null))
        {
            return null;
        }

        var (duration, count) = (arguments.GetValue(_duration), arguments.GetValue(_count));
        if (arguments.GetValue(_rate) is not { } rate || arguments.GetValue(_width) is not { } width
            || duration.HasValue == count.HasValue)
        {
            throw new InputException(
                "A lab generator needs --rate, --width, and either --duration (continuous) or --count (a burst).");
        }

        if (count / rate > LongestSeconds)
        {
            throw new InputException("This burst would last over a day. Lower --count or raise --rate.");
        }

        var pulses = new LabPulses(rate, width, LabPulses.ParseLanes(arguments.GetValue(_lanes), config.Pins))
        {
            Count = count,
            DurationSeconds = duration,
        };
        pulses.RequireCountable(config.Detectors);
        return pulses;
    }
}
