using System.Text.RegularExpressions;

namespace RampNode.Traffic.Logs;

/// <summary>
/// Compares the ids of detectors and controllers. Case does not matter, a spreadsheet drops leading zeros, and pandas adds ".0".
/// </summary>
internal sealed partial class DetectorName
    : IEqualityComparer<string>, IAlternateEqualityComparer<ReadOnlySpan<char>, string>
{
    public static DetectorName Comparer { get; } = new();

    public static bool AreSame(ReadOnlySpan<char> id, ReadOnlySpan<char> other) =>
        id.SequenceEqual(other) || Core(id).Equals(Core(other), StringComparison.OrdinalIgnoreCase);

    /// <summary>Without the thousands separators that a spreadsheet gave it.</summary>
    /// <param name="isNumber">The id is known to be a whole number, so that a point is such a separator too.</param>
    public static ReadOnlySpan<char> Ungrouped(ReadOnlySpan<char> id, bool isNumber = false) =>
        id is [.., not (>= '0' and <= '9') and var mark, _, _, _] && (isNumber || mark != '.') && Grouped().IsMatch(id)
            ? id.ToString().Replace(mark.ToString(), "")
            : id;

    public bool Equals(string? x, string? y) => AreSame(x, y);

    public bool Equals(ReadOnlySpan<char> alternate, string other) => AreSame(alternate, other);

    public int GetHashCode(string obj) => GetHashCode(obj.AsSpan());

    public int GetHashCode(ReadOnlySpan<char> alternate) =>
        string.GetHashCode(Core(alternate), StringComparison.OrdinalIgnoreCase);

    public string Create(ReadOnlySpan<char> alternate) => alternate.ToString();

    private static ReadOnlySpan<char> Core(ReadOnlySpan<char> id) => (id.EndsWith(".0") ? id[..^2] : id).TrimStart('0');

    [GeneratedRegex(@"^[1-9][0-9]{0,2}([,.'\u2019 \u00A0\u202F][0-9]{3})+$")]
    private static partial Regex Grouped();
}
