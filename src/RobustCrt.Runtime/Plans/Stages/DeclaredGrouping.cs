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

    private DeclaredGrouping(Declaration declaration, Stage[] readings, CancellationToken cancellation) =>
        (_declaration, _readings, _cancellation) = (declaration, readings, cancellation);

    public static Stage Build(Declaration declaration, Stage[] readings, CancellationToken cancellation)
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
            if ((members += declaration.Groups[group].Members.Count) > Limits.GroupMembers)
            {
                throw new DeclarationException(
                    FindingKind.BadModuli,
                    new(Group: group),
                    $"The groups may have at most {Limits.GroupMembers} members in all"
                );
            }
        }

        var grouping = new DeclaredGrouping(declaration, readings, cancellation);
        grouping.CollectNames();
        Stage[] groups = [.. declaration.Groups.Select((_, group) => grouping.Group(group))];
        Stage[] last = [.. groups.Concat(readings).Where(stage => !grouping._used.Contains(stage))];
        return last.Length == 1 ? last[0] : new Stage(last);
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
        return _built[group] = new Stage(inputs);
    }

    private Stage[] Resolve(GroupMember member, Site site)
    {
        if (member.Name is { } name && _names.TryGetValue(name, out int group))
        {
            return _built.TryGetValue(group, out Stage? known) && known is null
                ? throw new DeclarationException(FindingKind.BadGroup, site, $"The group '{name}' contains itself")
                : [Group(group)];
        }

        Stage[] matches = [.. _readings.Where((_, i) => member.Names(_declaration.Readings[i]))];
        return matches.Length > 0
            ? matches
            : throw member switch
            {
                { Size: { } size } => new DeclarationException(
                    FindingKind.BadGroup,
                    site,
                    $"{size} is not one of the {_declaration.PluralNoun}"
                ),
                { Name: not null } => new DeclarationException(FindingKind.BadGroup, site, $"No group or member is named '{member.Name}'"),
                _ => new DeclarationException(
                    FindingKind.BadGroup,
                    site,
                    $"A group holds {_declaration.PluralNoun}, group names and member names only"
                ),
            };
    }
}
