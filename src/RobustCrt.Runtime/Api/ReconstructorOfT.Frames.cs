using System.Runtime.CompilerServices;
using RobustCrt.CompilerServices;
using RobustCrt.Engines;
using RobustCrt.Plans;

namespace RobustCrt;

// Frames need Sigma too.
public sealed partial class Reconstructor<TReading, TValue>
{
    private bool? _suitsSingles;

    private bool SuitsSingles => _suitsSingles ??= NoiseTable.SuitsSingles(Plan.Scheme, Plan.Declaration.Sigma.GetValueOrDefault());

    /// <summary>Decodes an image. A pixel takes another folding where its neighbours outweigh its own readings; nothing is smoothed.</summary>
    /// <param name="columns">One column for each modulus, each holding the image row by row. A NaN pixel stays NaN and has no say.</param>
    /// <param name="width">The pixels in a row.</param>
    /// <param name="values">Receives the values.</param>
    /// <param name="support">Receives the share of each pixel's window that agrees with it, if it is given.</param>
    /// <param name="options">The threads, and the window.</param>
    /// <exception cref="ArgumentException">The lengths differ, the width does not divide them, or an option is wrong. Nothing has been written.</exception>
    public void ReconstructFrame(
        IReadOnlyList<TReading[]> columns,
        int width,
        TValue[] values,
        float[]? support = null,
        FrameOptions options = default
    ) => ReconstructFrame(columns, noise: null, width, values, support, options);

    /// <summary>The same for reals in floats.</summary>
    /// <inheritdoc cref="ReconstructFrame(IReadOnlyList{TReading[]}, int, TValue[], float[], FrameOptions)"/>
    [OverloadResolutionPriority(-1)]
    public void ReconstructFrame(
        IReadOnlyList<float[]> columns,
        int width,
        float[] values,
        float[]? support = null,
        FrameOptions options = default
    ) => ReconstructFrame(columns, noise: null, width, values, support, options);

    /// <summary>The same with each pixel's own noise, and for columns and values of any type that ReconstructMany takes.</summary>
    /// <param name="columns">One column for each modulus, each holding the image row by row.</param>
    /// <param name="noise">What Sigma is multiplied by at each pixel, or null for 1. A camera's is about 1 over the amplitude.</param>
    /// <param name="width">The pixels in a row.</param>
    /// <param name="values">Receives the values.</param>
    /// <param name="support">Receives the share of each pixel's window that agrees with it, if it is given.</param>
    /// <param name="options">The threads, and the window.</param>
    /// <exception cref="ArgumentException">A type, a length, the width, a noise or an option is wrong. Nothing has been written.</exception>
    public void ReconstructFrame<TColumn, TResult>(
        IReadOnlyList<TColumn[]> columns,
        float[]? noise,
        int width,
        TResult[] values,
        float[]? support = null,
        FrameOptions options = default
    )
        where TColumn : struct
        where TResult : struct
    {
        RequireColumns(columns, values, support?.Length);
        RequireLength(noise?.Length ?? values.Length, values.Length, nameof(noise));
        RequireTypes<TColumn, TResult>();
        switch (values)
        {
            case float[] singles when SuitsSingles:
                Frame<TColumn, float, float>(columns, noise, width, singles, support, options);
                break;
            case float[] singles:
                Frame<TColumn, double, float>(columns, noise, width, singles, support, options);
                break;
            case double[] doubles:
                Frame<TColumn, double, double>(columns, noise, width, doubles, support, options);
                break;
            case int[] ints:
                Frame<TColumn, double, int>(columns, noise, width, ints, support, options);
                break;
            default:
                // Sigma keeps a BigInteger within a long.
                long[] longs = values as long[] ?? new long[values.Length];
                Frame<TColumn, double, long>(columns, noise, width, longs, support, options);
                for (int k = 0; k < values.Length && values is not long[]; k++)
                {
                    values[k] = Scalars.FromLong<TResult>(longs[k]);
                }

                break;
        }
    }

    private void Frame<TColumn, TLane, TResult>(
        IReadOnlyList<TColumn[]> columns,
        float[]? noise,
        int width,
        TResult[] values,
        float[]? support,
        FrameOptions options
    )
        where TColumn : struct
        where TLane : unmanaged
        where TResult : unmanaged
    {
        var frame = new PixelColumns<TLane>(Model, values.Length, width, options);
        if (values.Length == 0)
        {
            return;
        }

        if (noise is not null)
        {
            frame.CheckNoise(ref noise[0]);
        }

        Mend(frame, columns, noise, values);
        if (support is not null)
        {
            frame.CountSupport(ref values[0], ref support[0]);
        }
    }

    private void Mend<TColumn, TLane, TResult>(
        PixelColumns<TLane> frame,
        IReadOnlyList<TColumn[]> columns,
        float[]? noise,
        TResult[] values
    )
        where TColumn : struct
        where TLane : unmanaged
        where TResult : unmanaged
    {
        float none = 0;
        ref float firstNoise = ref noise is null ? ref none : ref noise[0];
#if NET
        LentColumn Lent(int i) => i < Count ? LentColumn.Of<TColumn>(columns[i]) : default;
        bool mayLend = _calibration is null && Count <= Declarations.Limits.LentColumns;
        for (int i = 0; i < Count; i++)
        {
            mayLend &= !Lent(i).Overlaps<TResult>(values);
        }

        if (mayLend)
        {
            EachAlone(columns, values);
            frame.Mend(
                ref values[0],
                noise is not null,
                ref firstNoise,
                Lent(0),
                Lent(1),
                Lent(2),
                Lent(3),
                Lent(4),
                Lent(5),
                Lent(6),
                Lent(7)
            );
            return;
        }
#endif
        TLane[] copies = frame.RoomForCopies();
        Load(columns, 0, values.Length, copies, values.Length);
        EachAlone(columns, values);
        frame.Mend(ref values[0], noise is not null, ref firstNoise, copies);
    }

    private void EachAlone<TColumn, TResult>(IReadOnlyList<TColumn[]> columns, TResult[] values)
        where TColumn : struct
        where TResult : struct
    {
#if NET
        if (typeof(TValue) != typeof(System.Numerics.BigInteger) || typeof(TResult) != typeof(long))
        {
            Many(columns, values, statuses: null);
            return;
        }
#endif
        TReading[] row = Scratch<TReading, Reconstructor>.Exactly(Count);
        for (int k = 0; k < values.Length; k++)
        {
            for (int i = 0; i < Count; i++)
            {
                row[i] = Scalars.Convert<TColumn, TReading>(columns[i][k]);
            }

            values[k] = Model.Finish<TResult>(Scalars.ToDouble(Rows.Value(row)));
        }
    }
}
