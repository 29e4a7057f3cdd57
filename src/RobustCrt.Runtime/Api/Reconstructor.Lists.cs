namespace RobustCrt;

// The factories for numbers as a settings file gives them. Each is generic in its list, which no collection expression
// and no null can choose, so that every call to the other factories binds as it would without these. Those for ints take
// theirs by reference, as a constraint alone does not make an overload.
public abstract partial class Reconstructor
{
    /// <inheritdoc cref="ForModuli(IReadOnlyList{long}, ReconstructorOptions{long})"/>
    /// <typeparam name="TList">An array or a list of <see cref="int"/>.</typeparam>
    public static Reconstructor<long, long> ForModuli<TList>(TList moduli, ReconstructorOptions<long>? options = null)
        where TList : IReadOnlyList<int> => ForModuli(Widened(moduli, (int modulus) => (long)modulus), options);

    /// <inheritdoc cref="ForLargeModuli(IReadOnlyList{long}, ReconstructorOptions{long})"/>
    /// <typeparam name="TList">An array or a list of <see cref="int"/>.</typeparam>
    public static Reconstructor<long, System.Numerics.BigInteger> ForLargeModuli<TList>(
        TList moduli,
        ReconstructorOptions<long>? options = null
    )
        where TList : IReadOnlyList<int> => ForLargeModuli(Widened(moduli, (int modulus) => (long)modulus), options);

    /// <inheritdoc cref="ForPeriods(IReadOnlyList{double}, ReconstructorOptions{double})"/>
    /// <typeparam name="TList">An array or a list of <see cref="float"/>, which are read at their own precision.</typeparam>
    public static Reconstructor<double, double> ForPeriods<TList>(TList periods, ReconstructorOptions<double>? options = null)
        where TList : IReadOnlyList<float> => ForPeriods(Widened(periods, (float period) => (double)period), options);

    /// <inheritdoc cref="ForPeriods(IReadOnlyList{double}, ReconstructorOptions{double})"/>
    /// <typeparam name="TList">An array or a list of <see cref="int"/>.</typeparam>
    public static Reconstructor<double, double> ForPeriods<TList>(in TList periods, ReconstructorOptions<double>? options = null)
        where TList : IReadOnlyList<int> => ForPeriods(Widened(periods, (int period) => (double)period), options);

    /// <inheritdoc cref="ForFrequencies(IReadOnlyList{double}, ReconstructorOptions{double})"/>
    /// <typeparam name="TList">An array or a list of <see cref="float"/>, which are read at their own precision.</typeparam>
    public static Reconstructor<double, double> ForFrequencies<TList>(TList frequencies, ReconstructorOptions<double>? options = null)
        where TList : IReadOnlyList<float> => ForFrequencies(Widened(frequencies, (float frequency) => (double)frequency), options);

    /// <inheritdoc cref="ForFrequencies(IReadOnlyList{double}, ReconstructorOptions{double})"/>
    /// <typeparam name="TList">An array or a list of <see cref="int"/>.</typeparam>
    public static Reconstructor<double, double> ForFrequencies<TList>(in TList frequencies, ReconstructorOptions<double>? options = null)
        where TList : IReadOnlyList<int> => ForFrequencies(Widened(frequencies, (int frequency) => (double)frequency), options);

    private static TWide[] Widened<T, TWide>(IReadOnlyList<T> sizes, Func<T, TWide> widen) =>
        [.. (sizes ?? throw new ArgumentNullException(nameof(sizes))).Select(widen)];
}
