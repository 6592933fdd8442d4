using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using RampNode.Core.Estimation;
using RampNode.Files;
using RampNode.Scorecard.Tables;
using RampNode.Tests.Support;

namespace RampNode.Scorecard.Fitting;

/// <summary>One row of the firmware's table of constants. Setting its value changes every estimator in this process.</summary>
internal sealed partial record Constant(string Name, string Meaning, string Origin, double Least, double Most, string Unit)
{
    private static readonly Type Fields =
        typeof(MatchingEstimator).Assembly.GetType("RampNode.Core.Estimation.Matching.Constants")!;

    public static string Path { get; } = Repository.File("firmware/RampNode.Core/Estimation/Matching/Constants.cs");

    public static IReadOnlyList<Constant> All { get; } = Read();

    public bool IsFitted => Origin == "fitted";

    /// <summary>It is kept to three digits, so that what is fitted is what is written.</summary>
    public float Value
    {
        get => (float)Field.GetValue(null)!;
        set => Field.SetValue(null, (float)Number(value.ToString("G3", CultureInfo.InvariantCulture)));
    }

    /// <summary>Where the value lies in its range, from 0 to 1: by its logarithm, unless the range starts at zero.</summary>
    public double Place
    {
        get => Least > 0 ? Math.Log(Value / Least) / Math.Log(Most / Least) : Value / Most;
        set => Value = (float)Math.Clamp(Least > 0 ? Least * Math.Pow(Most / Least, value) : Most * value, Least, Most);
    }

    private FieldInfo Field => Fields.GetField(Name)!;

    public static Constant Named(string name) =>
        All.FirstOrDefault(constant => constant.Name == name) ?? throw new InputException($"There is no constant {name}.");

    public static Table Table() => new(
        "constants",
        ["Constant", "Value", "Least", "Most", "Unit", "Origin", "Meaning"],
        All.Select(string[] (row) =>
            [row.Name, Text(row.Value), Text((float)row.Least), Text((float)row.Most), row.Unit, row.Origin, row.Meaning]));

    /// <summary>Writes the present values into the firmware's source.</summary>
    public static void WriteAll() => AtomicFile.WriteAllText(Path, Row().Replace(File.ReadAllText(Path), row =>
    {
        var old = row.Groups["value"];
        string value = Text(Named(row.Groups["name"].Value).Value);
        return row.Value.Remove(old.Index - row.Index, old.Length).Insert(old.Index - row.Index, value);
    }));

    private static string Text(float value) => value.ToString("0.############", CultureInfo.InvariantCulture);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Constant[] Read()
    {
        Constant[] rows = [.. Row().Matches(File.ReadAllText(Path)).Select(row => new Constant(
            row.Groups["name"].Value,
            row.Groups["meaning"].Value,
            row.Groups["origin"].Value,
            Number(row.Groups["least"].Value),
            Number(row.Groups["most"].Value),
            row.Groups["unit"].Value))];
        string[] unread = [.. Fields.GetFields().Select(field => field.Name).Except(rows.Select(row => row.Name))];
        return unread.Length == 0 ? rows : throw new InputException(
            $"In {Path}, {string.Join(", ", unread)} needs a summary of one line, and a comment such as '// fitted, 1 to 9 s'.");
    }

    [GeneratedRegex("""
        <summary>(?<meaning>.+)</summary>\s+public\ const\ float\ (?<name>\w+)\ =\ (?<value>\S+)f;
        \ //\ (?<origin>fitted|physical|guard),\ (?<least>\S+)\ to\ (?<most>\S+)\ (?<unit>.+)
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Row();
}
