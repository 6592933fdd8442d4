using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;
using RampNode.Files;
using RampNode.Files.Tables;

namespace RampNode.Cli.Shell;

/// <summary>
/// Makes options that read alike in every culture and whose errors name the allowed range. <c>value</c> is what the help calls
/// the option's value, such as FILE. An option that is not given reads as null.
/// </summary>
internal static class Flags
{
    public const string NumberValue = "NUMBER";

    private const string DayFirst = "day-first";

    public static void AddAll(this Command command, params Option[] options) => Array.ForEach(options, command.Add);

    public static Option<bool> Json() => Switch("--json", "Print only JSON on standard output.");

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<string> Choice(string name, string description, params string[] values) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(values);

    public static Option<string> Dates(string description) => Choice("--dates", description, "month-first", DayFirst);

    /// <summary>The value of a flag that <see cref="Dates"/> made.</summary>
    public static DateOrder? GetDateOrder(this ParseResult arguments, Option<string> dates) =>
        arguments.GetValue(dates) switch { null => null, DayFirst => DateOrder.DayFirst, _ => DateOrder.MonthFirst };

    public static Option<double?> Number(string name, string description, double min, double max, string value = NumberValue) =>
        new(name)
        {
            HelpName = value,
            Description = description,
            CustomParser = result => Parse(result, "a number", NumberStyles.Float, min, max),
        };

    public static Option<int?> Whole(string name, string description, int min, int max, string value = "N") =>
        new(name)
        {
            HelpName = value,
            Description = description,
            CustomParser = result => Parse(result, "a whole number", NumberStyles.Integer, min, max),
        };

    /// <summary>Adds an argument that takes any number of files.</summary>
    public static void AddPaths(Command command, Argument<string[]> paths)
    {
        command.Add(paths);
        paths.Validators.Add(result =>
        {
            // Otherwise a misspelt flag would be taken for one more file.
            var words = result.Tokens.Select(token => token.Value);
            if (words.FirstOrDefault(word => word is ['-', '-', ..] && !Path.Exists(word)) is { } flag)
            {
                result.AddError(Unknown("flag", flag.Split('=')[0], command.Options));
            }
        });
    }

    /// <param name="kind">"flag" or "command".</param>
    public static string Unknown(string kind, string word, IEnumerable<Symbol> known) =>
        $"There is no {kind} {UserText.Quote(word)}. {UserText.Suggest(word, [.. known.Select(symbol => symbol.Name)])}";

    private static T? Parse<T>(ArgumentResult result, string kind, NumberStyles style, T min, T max)
        where T : struct, INumber<T>
    {
        string text = result.Tokens[0].Value;
        if (T.TryParse(text, style, CultureInfo.InvariantCulture, out T number) && number >= min && number <= max)
        {
            return number;
        }

        result.AddError(FormattableString.Invariant($"{result.Argument.Name} must be {kind} from {min} to {max}, not '{text}'."));
        return null;
    }
}
