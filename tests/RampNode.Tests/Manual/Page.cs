using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace RampNode.Tests.Manual;

/// <summary>A block of code on a page.</summary>
/// <param name="Language">The word after the fence. It is empty without one, and for an indented block.</param>
/// <param name="CodeAfter">The inline code of the paragraph that follows.</param>
internal sealed record Snippet(int Line, string Language, string Text, string[] CodeAfter)
{
    public string[] Lines => Text.Split('\n');
}

/// <summary>A page of the manual, read as GitHub reads it.</summary>
/// <param name="name">Its path in the checkout.</param>
internal sealed class Page(string name, string markdown)
{
    private static readonly MarkdownPipeline GitHub = new MarkdownPipelineBuilder()
        .UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).UsePreciseSourceLocation().Build();

    private readonly MarkdownDocument _document = Markdown.Parse(markdown, GitHub);

    public static IEnumerable<string> Names => Directory.GetFiles(Repository.File("docs"), "*.md", SearchOption.AllDirectories)
        .Concat(Directory.GetFiles(Repository.File("boards"), "*.md", SearchOption.AllDirectories))
        .Select(NameOf).Append("README.md").Order(StringComparer.Ordinal);

    public string Name => name;

    public IEnumerable<Snippet> Snippets => _document.Descendants<CodeBlock>().Select(block => new Snippet(
        block.Line + 1,
        (block as FencedCodeBlock)?.Info ?? "",
        block.Lines.ToString().ReplaceLineEndings("\n"),
        block.Parent!.SkipWhile(other => other != block).ElementAtOrDefault(1) is ParagraphBlock after
            ? [.. after.Inline!.Descendants<CodeInline>().Select(code => code.Content)]
            : []));

    public IEnumerable<(int Line, string Text)> InlineCode =>
        _document.Descendants<CodeInline>().Select(code => (code.Line + 1, code.Content));

    public IEnumerable<(int Line, string Target)> Links =>
        _document.Descendants<LinkInline>().Select(link => (link.Line + 1, link.Url ?? ""));

    public IEnumerable<string?> Anchors => _document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id);

    public static Page Load(string name) => new(name, File.ReadAllText(Repository.File(name)));

    /// <summary>The path in the checkout to which a link leads, and the anchor there.</summary>
    public (string Name, string? Anchor) Follow(string link)
    {
        string[] parts = link.Split('#', 2);
        string target = parts[0] is "" ? name : NameOf(Repository.File(Path.Join(Path.GetDirectoryName(name), parts[0])));
        return (target, parts.ElementAtOrDefault(1));
    }

    private static string NameOf(string path) => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/');
}
