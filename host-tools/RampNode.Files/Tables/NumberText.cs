using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace RampNode.Files.Tables;

/// <summary>Reads numbers as spreadsheets and people write them, alike in every culture.</summary>
internal static partial class NumberText
{
    private const int MaxExactDigits = 15;
    private const int MaxChars = 64;

    private static readonly string[] NoValueWords = ["", "-", "--", "?", "NA", "N/A", "#N/A", "NaN", "null", "None", "\\N"];

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> NoValue =
        NoValueWords.ToHashSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

    public static bool MeansNoValue(ReadOnlySpan<char> text) => NoValue.Contains(text);

    /// <summary>What a spreadsheet shows in place of a value, in any language: #DIV/0!, #WERT!, ##### or Err:502.</summary>
    public static bool IsSpreadsheetError(ReadOnlySpan<char> text) =>
        text is ['#', not (>= '0' and <= '9'), ..] || text.StartsWith("Err:");

    /// <summary>A comma is a decimal mark, unless the number can only be read with thousands separators.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        !double.IsNaN(value = Plain(text))
        || (!text.IsEmpty && (TryParseAny(text, out value) || TryParseGrouped(text, out value)));

    /// <summary>As 1,200, which is read as 1.2.</summary>
    public static bool MayHaveThousands(ReadOnlySpan<char> text) =>
        text is [>= '1' and <= '9', ',', _, _, _] or [>= '1' and <= '9', _, ',', _, _, _];

    /// <summary>Digits with at most one mark, or else NaN. Both they and the power of ten are exact doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Plain(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || text.Length > MaxExactDigits || !char.IsAsciiDigit(text[0]))
        {
            return double.NaN;
        }

        (long digits, int decimals) = (text[0] - '0', -1);
        for (int i = 1; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]))
            {
                digits = (digits * 10) + (text[i] - '0');
            }
            else if (text[i] is '.' or ',' && decimals < 0)
            {
                decimals = text.Length - 1 - i;
            }
            else
            {
                return double.NaN;
            }
        }

        return decimals > 0 ? digits / PowersOfTen[decimals] : digits;
    }

    private static bool TryParseGrouped(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        return text is [not (>= 'A' and <= 'z'), .., >= '0' and <= '9'] && text.Length <= MaxChars && !text.Contains(':')
            && Grouped().Match(text.ToString()) is { Success: true } match
            && TryParseAny(match.Value.Replace(match.Groups[1].Value, ""), out value);
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([,.'\u2019 \u00A0\u202F])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?$")]
    private static partial Regex Grouped();

    private static bool TryParseAny(ReadOnlySpan<char> text, out double value)
    {
        // Accounting formats write -2 as (2) or 2-.
        int sign = text is ['(', >= '0' and <= '9', .., ')'] or [>= '0' and <= '9', .., '-'] ? -1 : 1;
        text = sign > 0 ? text : text[0] == '(' ? text[1..^1] : text[..^1];
        Span<char> plain = stackalloc char[Math.Min(text.Length, MaxChars)];
        for (int i = 0; i < plain.Length; i++)
        {
            plain[i] = text[i] switch
            {
                ',' => '.',
                '\u2212' => '-',
                >= '\uFF0B' and <= '\uFF19' and var fullWidth => (char)(fullWidth - '\uFF10' + '0'),
                var c => c,
            };
        }

        bool isNumber = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        value *= sign;
        return isNumber && double.IsFinite(value) && text.Length <= MaxChars;
    }
}
