using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Tooling.Printing;

/// <summary>The names in one method. The user's come first, and ours step around them.</summary>
/// <param name="escape">Spells a name so that it is no keyword.</param>
internal sealed class Scope(Func<string, string>? escape = null)
{
    private readonly HashSet<string> _taken = [];
    private readonly Dictionary<string, int> _uses = [];
    private readonly Dictionary<object, string> _names = [];

    /// <summary>The name asked for if it is free, and otherwise that with a number.</summary>
    public string Fresh(string wanted)
    {
        _uses.TryGetValue(wanted, out int uses);
        string name = wanted;
        while (!_taken.Add(name))
        {
            uses++;
            name = Names.Indexed(wanted + "_", uses + 1);
        }

        _uses[wanted] = uses;
        return escape?.Invoke(name) ?? name;
    }

    /// <summary>The name of something, which is chosen the first time that it is asked for.</summary>
    public string NameOf(object named, string wanted)
    {
        if (!_names.TryGetValue(named, out string? name))
        {
            name = Fresh(wanted);
            _names[named] = name;
        }

        return name;
    }

    public string NameOf(Node node) => NameOf(node, node.Name ?? "temporary");
}
