using System.Text.RegularExpressions;

namespace RampNode.Files.Tables;

/// <summary>Rewrites the rarer ways of writing a time into those that <see cref="TimeText"/> reads at speed.</summary>
internal static class TimeSpelling
{
    private const string Clock = @"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?";

    private static readonly (Regex Form, string Plain)[] Rules =
    [
        Rule(@"^(\d{8})[T_ ]?(\d\d)(\d\d)(\d\d)", "$1 $2:$3:$4"), // 20260310T133030
        Rule(@"^(\d{8})[T_ ]?(\d\d)(\d\d)$", "$1 $2:$3"), // 202603101330
        Rule(@"\b(klo|kl|de|at|à|um|Uhr)\b|[年月日년월일]", " "), // 10 de marzo de 2026, 2026年3月10日
        Rule(@"(?<=[\sT])(\d\d?)\.(\d\d)\.(\d\d)(?=([.,]\d+)?\s*([AP]M)?$)", "$1:$2:$3"), // 10.3.2026 13.30.30
        Rule(@"(:\d\d:\d\d):(\d{3})", "$1.$2"), // 13:30:30:250
        Rule(@"([AP])\.\s?M\.", "$1M"), // 1:30:30 p. m.
        Rule($@"(?:上午|午前|오전)\s*({Clock})", " $1 AM"),
        Rule($@"(?:下午|午後|오후)\s*({Clock})", " $1 PM"),
        Rule(@"(?<=[+-]\d\d:?\d\d)\s*(\(.*\)|[A-Z]{3,5})$", ""), // 13:30:30 GMT-0700 (Pacific Daylight Time)
        Rule($@"\b({Clock}(?:\s*[A-Z]{{2,4}})?),?\s+(\d.*)$", "$2 $1"), // Tue Mar 10 13:30:30 PDT 2026, 13:30:30 10/03/2026
    ];

    public static string Rewrite(string text) =>
        Rules.Aggregate(text, (sofar, rule) => rule.Form.Replace(sofar, rule.Plain)).Trim();

    private static (Regex, string) Rule(string form, string plain) =>
        (new Regex(form, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant), plain);
}
