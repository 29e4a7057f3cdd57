using RobustCrt.Generators.Reading;
using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Emitting;

/// <summary>The names in one method. The user's come first, and ours step around them.</summary>
internal sealed class Scope
{
    private readonly HashSet<string> _taken = [];
    private readonly Dictionary<string, int> _uses = [];
    private readonly Dictionary<Node, string> _names = [];

    /// <summary>The name asked for if it is free, and otherwise that with a number.</summary>
    public string Fresh(string wanted)
    {
        _uses.TryGetValue(wanted, out int uses);
        string name = wanted;
        while (!_taken.Add(name))
        {
            name = Names.Indexed(wanted + "_", ++uses + 1);
        }

        _uses[wanted] = uses;
        return Host.Escape(name);
    }

    public string Bind(Node node, string wanted) => _names[node] = Fresh(wanted);

    public string NameOf(Node node) => _names.TryGetValue(node, out string? name) ? name : Bind(node, node.Name ?? "temporary");
}
