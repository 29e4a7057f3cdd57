namespace RobustCrt.Tooling.Printing;

/// <summary>How tightly an expression binds; anything looser than its place needs parentheses. C# and C agree on these.</summary>
internal enum Binding
{
    Loose,
    Or,
    Comparison,
    Additive,
    Multiplicative,
    Unary,
    Atom,
}

/// <summary>An expression in a language of the C family.</summary>
internal readonly record struct Code(string Text, Binding Binding = Binding.Atom)
{
    public static implicit operator Code(string atom) => new(atom, atom[0] == '-' ? Binding.Unary : Binding.Atom);

    public static Code Add(Code left, Code right) =>
        new($"{left.At(Binding.Additive)} + {right.At(Binding.Multiplicative)}", Binding.Additive);

    public static Code Subtract(Code left, Code right) =>
        new($"{left.At(Binding.Additive)} - {right.At(Binding.Multiplicative)}", Binding.Additive);

    public static Code Times(Code left, Code right) =>
        new($"{left.At(Binding.Multiplicative)} * {right.At(Binding.Unary)}", Binding.Multiplicative);

    public static Code Negate(Code value)
    {
        string operand = value.At(Binding.Multiplicative);
        return new(
            operand[0] == '-' ? $"-({operand})" : "-" + operand,
            value.Binding == Binding.Multiplicative ? Binding.Additive : Binding.Unary
        );
    }

    /// <summary>An operator whose binding nobody remembers, so that both it and its operands get parentheses.</summary>
    public static Code Loose(Code left, string sign, Code right) =>
        new($"{left.At(Binding.Unary)} {sign} {right.At(Binding.Unary)}", Binding.Loose);

    public static Code Cast(string type, Code value) =>
        new($"({type}){value.At(value.Text[0] == '-' ? Binding.Atom : Binding.Unary)}", Binding.Unary);

    public static Code Choose(Code condition, Code whenSet, Code otherwise) =>
        new($"{condition.At(Binding.Or)} ? {whenSet.At(Binding.Or)} : {otherwise}", Binding.Loose);

    /// <summary>Joins terms from left to right, subtracting the magnitudes of the negative ones.</summary>
    public static Code Join(IReadOnlyList<(bool Negative, Code Magnitude)> terms)
    {
        Code first = terms[0].Negative ? Negate(terms[0].Magnitude) : terms[0].Magnitude;
        return terms.Skip(1).Aggregate(first, (sum, term) => term.Negative ? Subtract(sum, term.Magnitude) : Add(sum, term.Magnitude));
    }

    public string At(Binding place) => Binding < place ? $"({Text})" : Text;

    public override string ToString() => Text;
}
