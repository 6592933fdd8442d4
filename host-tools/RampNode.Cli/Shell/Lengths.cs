using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using RampNode.Files;
using RampNode.Provisioning.Sites;
using static System.FormattableString;

namespace RampNode.Cli.Shell;

/// <summary>Lengths as users type them: 250, 250m or 820ft. A bare number is in metres.</summary>
internal static partial class Lengths
{
    public const double MetresPerFoot = 0.3048;

    /// <summary>Few ramps store a queue this long, and in feet it is an ordinary length.</summary>
    private const double LongestUsualMetres = 600;

    /// <summary>An option whose value is in metres, whichever unit was typed.</summary>
    /// <param name="description">A sentence with no full stop.</param>
    public static Option<double?> Option(string name, string description, double minMetres, double maxMetres) => new(name)
    {
        HelpName = "LENGTH",
        Description = $"{description}, in metres or with a unit: m or ft.",
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (Metres(text) is { } metres && metres >= minMetres && metres <= maxMetres)
            {
                return metres;
            }

            result.AddError(Invariant($"{name} must be a number from {minMetres} to {maxMetres} in metres, ")
                + $"or a length with its unit, m or ft, not {UserText.Quote(text)}.");
            return null;
        },
    };

    /// <summary>Null for text that is no length.</summary>
    public static double? Metres(string text) => Length().Match(text) is { Success: true, Groups: var parts }
        && double.TryParse(parts["number"].ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number * (parts["feet"].Success ? MetresPerFoot : 1)
            : null;

    /// <summary>A warning if a ramp's length was typed with no unit and makes more sense in feet; otherwise null.</summary>
    /// <param name="lanes">The lanes in which vehicles queue, if they are known.</param>
    /// <param name="capacity">Null unless it is known apart from the length.</param>
    public static string? FeetWarning(ParseResult arguments, Option<double?> option, int? lanes, double? capacity)
    {
        if (arguments.GetValue(option) is not { } metres || Length().Match(arguments.GetResult(option)!.Tokens[0].Value)
            .Groups["unit"].Success)
        {
            return null;
        }

        string? cause = metres * (lanes ?? 1) / capacity is { } each && each > Ramp.MostMetresPerVehicle
            ? Invariant($"each of {capacity:0.#} vehicles gets {each:0.#} m of lane, where {Ramp.MetresPerVehicle} m is usual")
            : metres > LongestUsualMetres && (lanes is null || capacity is null)
                ? Invariant($"few ramps are over {LongestUsualMetres} m long")
                : null;
        return cause is null
            ? null
            : Invariant($"{option.Name} {metres} was read as metres, but looks like feet: {cause}. ")
                + Invariant($"Write {metres}ft or {metres}m to settle it.");
    }

    [GeneratedRegex(
        @"^\s*(?<number>[-+.0-9e]+)\s*(?<unit>m|met(re|er)s?|(?<feet>ft|feet|foot|'))?\.?\s*$", RegexOptions.IgnoreCase, "")]
    private static partial Regex Length();
}
