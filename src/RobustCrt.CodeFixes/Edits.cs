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
                IEnumerable<TextChange> all = changes[tree].Concat(Tidy(text, removals[tree]).Select(span => new TextChange(span, "")));
                result = result.WithDocumentText(
                    document,
                    text.WithChanges(all.OrderBy(change => change.Span.Start).ThenBy(change => change.Span.Length))
                );
            }
        }

        return result;
    }

    public void Insert(SyntaxTree tree, int position, string text) => _changes.Add((tree, new TextChange(new TextSpan(position, 0), text)));

    public void Replace(SyntaxNode node, string text) => _changes.Add((node.SyntaxTree, new TextChange(node.Span, text)));

    /// <summary>Takes an item out of a list with its comma, and an attribute's brackets too if they are left empty.</summary>
    public void Remove(SyntaxNode? item)
    {
        if (item is not null && _removed.Add(item) && item.Parent is AttributeListSyntax list && list.Attributes.All(_removed.Contains))
        {
            _removed.Add(list);
        }
    }

    /// <summary>Joins the spans that only blanks separate, then takes one side's blanks, or the whole line if nothing else is on it.</summary>
    private static IEnumerable<TextSpan> Tidy(SourceText text, IEnumerable<TextSpan> tokens)
    {
        bool Blank(int position) => position >= 0 && position < text.Length && text[position] is ' ' or '\t';
        int Skip(int position) => Blank(position) ? Skip(position + 1) : position;
        int SkipBack(int position) => Blank(position - 1) ? SkipBack(position - 1) : position;

        var runs = new List<TextSpan>();
        foreach (TextSpan token in tokens.Distinct().OrderBy(span => span.Start))
        {
            if (runs.Count > 0 && Skip(runs[runs.Count - 1].End) == token.Start)
            {
                runs[runs.Count - 1] = TextSpan.FromBounds(runs[runs.Count - 1].Start, token.End);
            }
            else
            {
                runs.Add(token);
            }
        }

        return runs.Select(run =>
        {
            TextLine line = text.Lines.GetLineFromPosition(run.Start);
            (int before, int after) = (SkipBack(run.Start), Skip(run.End));
            return after >= line.End
                    ? (before == line.Start && after == line.End ? line.SpanIncludingLineBreak : TextSpan.FromBounds(before, after))
                : text[run.Start] == ',' ? run
                : TextSpan.FromBounds(run.Start, after);
        });
    }

    private IEnumerable<SyntaxToken> RemovedTokens()
    {
        IEnumerable<SyntaxToken> commas = _removed
            .Select(item => item.Parent)
            .OfType<SyntaxNode>()
            .Distinct()
            .SelectMany(list =>
                list.ChildTokens()
                    .Where(token => token.IsKind(SyntaxKind.CommaToken))
                    .Where(comma =>
                    {
                        // A comma stays while it follows an item that stays, and is either the last thing in the list or has such an item after it.
                        SyntaxNode[] after = [.. list.ChildNodes().Where(item => item.SpanStart > comma.SpanStart)];
                        return _removed.Contains(list.ChildNodes().Last(item => item.SpanStart < comma.SpanStart))
                            || (after.Length > 0 && after.All(_removed.Contains));
                    })
            );
        return _removed.SelectMany(item => item.DescendantTokens()).Concat(commas);
    }
}
