using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>Checks the declared groups and builds their stages exactly as written.</summary>
internal sealed class DeclaredGrouping
{
    private readonly Declaration _declaration;
    private readonly Stage[] _readings;
    private readonly Dictionary<string, int> _names = [];
    private readonly Dictionary<int, Stage?> _built = [];
    private readonly HashSet<Stage> _used = [];
    private readonly CancellationToken _cancellation;

    private DeclaredGrouping(Declaration declaration, Stage[] readings, CancellationToken cancellation)
    {
        _declaration = declaration;
        _readings = readings;
        _cancellation = cancellation;
    }

    public static Stage Build(Declaration declaration, Stage[] readings, CancellationToken cancellation)
    {
        CheckSizes(declaration);
        var grouping = new DeclaredGrouping(declaration, readings, cancellation);
        grouping.CollectNames();
        Stage[] groups = [.. declaration.Groups.Select((_, group) => grouping.Group(group))];

        // The last stage joins whatever no group has taken.
        Stage[] unused = [.. groups.Concat(readings).Where(stage => !grouping._used.Contains(stage))];
        return unused.Length == 1 ? unused[0] : new Stage(unused);
    }

    private static void CheckSizes(Declaration declaration)
    {
        if (declaration.Groups.Count > Limits.Groups)
        {
            throw new DeclarationException(
                FindingKind.BadModuli,
                new(Group: Limits.Groups),
                $"At most {Limits.Groups} groups are supported; found {declaration.Groups.Count}"
            );
        }

        int members = 0;
        for (int group = 0; group < declaration.Groups.Count; group++)
        {
            members += declaration.Groups[group].Members.Count;
            if (members > Limits.GroupMembers)
            {
                throw new DeclarationException(
                    FindingKind.BadModuli,
                    new(Group: group),
                    $"The groups may have at most {Limits.GroupMembers} members in all"
                );
            }
        }
    }

    private void CollectNames()
    {
        for (int group = 0; group < _declaration.Groups.Count; group++)
        {
            if (_declaration.Groups[group].Name is not { } name)
            {
                continue;
            }

            if (_names.ContainsKey(name) || _declaration.Readings.Any(reading => reading.Name == name))
            {
                throw new DeclarationException(
                    FindingKind.BadGroup,
                    new(Group: group, Option: "Name"),
                    $"Another group or member is already named '{name}'"
                );
            }

            _names[name] = group;
        }
    }

    private Stage Group(int group)
    {
        if (_built.TryGetValue(group, out Stage? known) && known is not null)
        {
            return known;
        }

        _cancellation.ThrowIfCancellationRequested();
        EquatableArray<GroupMember> members = _declaration.Groups[group].Members;
        if (members.Count == 0)
        {
            throw new DeclarationException(FindingKind.BadGroup, new(Group: group), $"A group needs at least one member");
        }

        // Null marks a group under construction: meeting it again is a cycle.
        _built[group] = null;
        Stage[] inputs = [.. members.SelectMany((member, item) => Resolve(member, new Site(Group: group, Item: item))).Distinct()];
        _used.UnionWith(inputs);
        var stage = new Stage(inputs);
        _built[group] = stage;
        return stage;
    }

    private Stage[] Resolve(GroupMember member, Site site)
    {
        if (member.Name is { } name && _names.TryGetValue(name, out int group))
        {
            bool isUnderConstruction = _built.TryGetValue(group, out Stage? known) && known is null;
            if (isUnderConstruction)
            {
                throw new DeclarationException(FindingKind.BadGroup, site, $"The group '{name}' contains itself");
            }

            return [Group(group)];
        }

        Stage[] matches = [.. _readings.Where((_, i) => member.Names(_declaration.Readings[i]))];
        if (matches.Length == 0)
        {
            throw NoMatch(member, site);
        }

        return matches;
    }

    private DeclarationException NoMatch(GroupMember member, Site site)
    {
        if (member.Size is { } size)
        {
            return new(FindingKind.BadGroup, site, $"{size} is not one of the {_declaration.PluralNoun}");
        }

        if (member.Name is not null)
        {
            return new(FindingKind.BadGroup, site, $"No group or member is named '{member.Name}'");
        }

        return new(FindingKind.BadGroup, site, $"A group holds {_declaration.PluralNoun}, group names and member names only");
    }
}
