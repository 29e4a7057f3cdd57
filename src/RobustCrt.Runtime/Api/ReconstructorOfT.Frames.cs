using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustCrt.CompilerServices;
using RobustCrt.Engines;
using RobustCrt.Plans;

namespace RobustCrt;

// Frames need Sigma too.
public sealed unsafe partial class Reconstructor<TReading, TValue>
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
    /// <remarks>An integer cannot be NaN, so a decoder of moduli also takes columns and values of double, in which NaN marks a missing reading or a masked pixel.</remarks>
    /// <param name="columns">One column for each modulus, each holding the image row by row.</param>
    /// <param name="noise">What Sigma is multiplied by at each pixel, or null for 1. A camera's is about 1 over the amplitude.</param>
    /// <param name="width">The pixels in a row.</param>
    /// <param name="values">Receives the values.</param>
    /// <param name="support">Receives the share of each pixel's window that agrees with it, if it is given.</param>
    /// <param name="options">The threads, and the window.</param>
    /// <exception cref="ArgumentException">A type, a length, the width, a noise or an option is wrong, or the values are the noise or the support. Nothing has been written.</exception>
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
        if (typeof(TColumn) != typeof(double) || typeof(TResult) != typeof(double))
        {
            RequireTypes<TColumn, TResult>();
        }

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
            frame.CheckApart(ref values[0], ref noise[0], nameof(noise));
            frame.CheckNoise(ref noise[0]);
        }

        if (support is not null)
        {
            frame.CheckApart(ref values[0], ref support[0], nameof(support));
        }

        Column* pinned = stackalloc Column[Count];
        using (PinnedArrays.Of(columns, stackalloc GCHandle[Count], pinned))
        {
            Frame(frame, pinned, noise, values);
        }

        if (support is not null)
        {
            frame.CountSupport(ref values[0], ref support[0]);
        }
    }

    private void Frame<TLane, TResult>(PixelColumns<TLane> frame, Column* given, float[]? noise, TResult[] values)
        where TLane : unmanaged
        where TResult : unmanaged
    {
        float none = 0;
        bool mayLend = _corrector is null;
        Column* copied = stackalloc Column[Count];
        fixed (TResult* firstValue = values)
        {
            for (int i = 0; i < Count; i++)
            {
                mayLend &= frame.MayLend(given[i], firstValue);
            }
        }

        fixed (TLane* copies = mayLend ? null : frame.RoomForCopies())
        {
            if (!mayLend)
            {
                Load(given, 0, values.Length, copies, values.Length);
                Column.InBlock(copies, values.Length, new Span<Column>(copied, Count));
            }

            EachAlone(_corrector is null ? given : copied, values);
            frame.Follow(mayLend ? given : copied, ref values[0], noise is not null, ref noise is null ? ref none : ref noise[0]);
        }
    }

    private void EachAlone<TResult>(Column* corrected, TResult[] values)
        where TResult : struct
    {
        if (Scalars.IsReal<TValue>() || !Scalars.IsReal<TResult>())
        {
            ManyCorrected<TResult>(corrected, values, default);
            return;
        }

        // Integers that may be missing have come as doubles.
        Span<TReading> row = ((Span<TReading>)Buffers<TReading>.Sample(Count)).Slice(0, Count);
        for (int pixel = 0; pixel < values.Length; pixel++)
        {
            long missing = 0;
            for (int i = 0; i < Count; i++)
            {
                double reading = corrected[i].Reduced(pixel, FullScales[i]);
                missing |= double.IsNaN(reading) ? 1L << i : 0;
                row[i] = double.IsNaN(reading) ? default : Scalars.FromDouble<TReading>(Math.Round(reading));
            }

            values[pixel] = Scalars.FromDouble<TResult>(
                Model.HasEnough(missing) ? Scalars.ToDouble(_rows.Decode(row, missing).Value) : double.NaN
            );
        }
    }
}
