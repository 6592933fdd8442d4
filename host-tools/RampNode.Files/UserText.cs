using System.Globalization;
using Fastenshtein;

namespace RampNode.Files;

/// <summary>Compares and quotes text that a user typed or saved.</summary>
public static class UserText
{
    private const int MaxQuotedChars = 60;

    /// <summary>The text in quotes, cut short, and with nothing that a terminal would act on.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{Printable(text.Length > MaxQuotedChars ? $"{text[..MaxQuotedChars]}..." : text.ToString())}'";

    /// <summary>The whole text, with a question mark for each character that a terminal would act on.</summary>
    public static string Printable(string text)
    {
        static bool IsHidden(char c) => char.IsControl(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format;
        return string.Concat(text.Select(c => IsHidden(c) ? '?' : c));
    }

    /// <summary>For a command that the user may paste: in quotes if a shell would split it, and with nothing to expand.</summary>
    public static string AsArgument(string text) =>
        text.Length > 0 && text.All(c => char.IsLetterOrDigit(c) || "_-.,/:+".Contains(c)) ? text
        : $"\"{string.Concat(Printable(text).Select(c => c is '"' or '$' or '`' or '!' ? '?' : c))}\"";

    /// <summary>"Did you mean 'x'?" when one of <paramref name="known"/> is spelt nearly so, or else the list of them.</summary>
    public static string Suggest(string typed, IReadOnlyCollection<string> known)
    {
        int maxEdits = Math.Min(Math.Max(2, typed.Length / 3), typed.Length - 1);
        return known.MinBy(name => Edits(typed, name)) is { } nearest && Edits(typed, nearest) <= maxEdits
            ? $"Did you mean '{nearest}'?"
            : $"Use one of: {string.Join(", ", known)}.";
    }

    /// <summary>The warning about a flag that was given in vain.</summary>
    public static string NoEffect(string flag, string reason) => $"{flag} has no effect, since {reason}.";

    /// <summary>A name's letters and digits in lower case, so that "CV In", "cv_in" and "cvIn" are one name.</summary>
    public static string Key(string name)
    {
        char[] kept = new char[name.Length];
        int length = 0;
        foreach (char c in name)
        {
            if (char.IsLetterOrDigit(c))
            {
                kept[length++] = c;
            }
        }

        return new string(kept, 0, length).ToLowerInvariant();
    }

    internal static int Edits(string typed, string name) =>
        Levenshtein.Distance(Key(typed[..Math.Min(typed.Length, MaxQuotedChars)]), Key(name));
}
