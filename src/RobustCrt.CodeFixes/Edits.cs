using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace RobustCrt.CodeFixes;

/// <summary>Changes to source text. Removals take only tokens and the blanks beside them, so every comment stays.</summary>
internal sealed class Edits
{
    private readonly HashSet<SyntaxNode> _removed = [];
    private readonly List<(SyntaxTree Tree, TextChange Change)> _changes = [];

    public static async Task<Solution> ApplyAsync(Solution solution, IEnumerable<Fix> fixes, CancellationToken cancellation)
    {
        var edits = new Edits();
        foreach (Fix fix in fixes)
        {
            await fix.Edit(edits, cancellation).ConfigureAwait(false);
        }

        ILookup<SyntaxTree, TextChange> changes = edits._changes.Distinct().ToLookup(edit => edit.Tree, edit => edit.Change);
        ILookup<SyntaxTree, TextSpan> removals = edits.RemovedTokens().ToLookup(token => token.Parent!.SyntaxTree, token => token.Span);
        Solution result = solution;
        foreach (SyntaxTree tree in changes.Select(group => group.Key).Union(removals.Select(group => group.Key)))
        {
            if (solution.GetDocumentId(tree) is { } document && solution.GetDocument(document) is not null)
            {
                SourceText text = await tree.GetTextAsync(cancellation).ConfigureAwait(false);
                IEnumerable<TextChange> deletions = Tidy(text, removals[tree]).Select(span => new TextChange(span, ""));
                IEnumerable<TextChange> inOrder = changes[tree]
                    .Concat(deletions)
                    .OrderBy(change => change.Span.Start)
                    .ThenBy(change => change.Span.Length);
                result = result.WithDocumentText(document, text.WithChanges(inOrder));
            }
        }

        return result;
    }

    public void Insert(SyntaxTree tree, int position, string text) => _changes.Add((tree, new TextChange(new TextSpan(position, 0), text)));

    public void Replace(SyntaxNode node, string text) => _changes.Add((node.SyntaxTree, new TextChange(node.Span, text)));

    public void Replace(Location place, string text) => _changes.Add((place.SourceTree!, new TextChange(place.SourceSpan, text)));

    /// <summary>Takes an item out of a list with its comma, and an attribute's brackets too if they are left empty.</summary>
    public void Remove(SyntaxNode? item)
    {
        if (item is null)
        {
            return;
        }

        bool isNew = _removed.Add(item);
        if (isNew && item.Parent is AttributeListSyntax list && list.Attributes.All(_removed.Contains))
        {
            _removed.Add(list);
        }
    }

    /// <summary>
    /// Joins the spans that only blanks separate, then takes one side's blanks, or the whole line if nothing
    /// else is on it.
    /// </summary>
    private static IEnumerable<TextSpan> Tidy(SourceText text, IEnumerable<TextSpan> tokens)
    {
        var runs = new List<TextSpan>();
        foreach (TextSpan token in tokens.Distinct().OrderBy(span => span.Start))
        {
            int last = runs.Count - 1;
            if (last >= 0 && SkipBlanks(text, runs[last].End) == token.Start)
            {
                runs[last] = TextSpan.FromBounds(runs[last].Start, token.End);
            }
            else
            {
                runs.Add(token);
            }
        }

        return runs.Select(run => WithBlanks(text, run));
    }

    private static TextSpan WithBlanks(SourceText text, TextSpan run)
    {
        TextLine line = text.Lines.GetLineFromPosition(run.Start);
        int before = SkipBlanksBack(text, run.Start);
        int after = SkipBlanks(text, run.End);
        if (before == line.Start && after == line.End)
        {
            return line.SpanIncludingLineBreak;
        }

        if (after >= line.End)
        {
            return TextSpan.FromBounds(before, after);
        }

        // A run that starts with a comma has no blank before it to part its neighbours, so those after it stay.
        return text[run.Start] == ',' ? run : TextSpan.FromBounds(run.Start, after);
    }

    private static bool IsBlank(SourceText text, int position) => position >= 0 && position < text.Length && text[position] is ' ' or '\t';

    private static int SkipBlanks(SourceText text, int position) => IsBlank(text, position) ? SkipBlanks(text, position + 1) : position;

    private static int SkipBlanksBack(SourceText text, int position) =>
        IsBlank(text, position - 1) ? SkipBlanksBack(text, position - 1) : position;

    private IEnumerable<SyntaxToken> RemovedTokens()
    {
        IEnumerable<SyntaxNode> lists = _removed.Select(item => item.Parent).OfType<SyntaxNode>().Distinct();
        IEnumerable<SyntaxToken> commas = lists.SelectMany(RemovedCommas);
        return _removed.SelectMany(item => item.DescendantTokens()).Concat(commas);
    }

    /// <summary>A comma goes with the item before it, or when it has items after it and they all go.</summary>
    private IEnumerable<SyntaxToken> RemovedCommas(SyntaxNode list)
    {
        foreach (SyntaxToken comma in list.ChildTokens().Where(token => token.IsKind(SyntaxKind.CommaToken)))
        {
            SyntaxNode before = list.ChildNodes().Last(item => item.SpanStart < comma.SpanStart);
            SyntaxNode[] after = [.. list.ChildNodes().Where(item => item.SpanStart > comma.SpanStart)];
            if (_removed.Contains(before) || (after.Length > 0 && after.All(_removed.Contains)))
            {
                yield return comma;
            }
        }
    }
}
