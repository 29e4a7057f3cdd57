using System.Numerics;
using System.Runtime.CompilerServices;

namespace RobustCrt.Engines;

/// <summary>One reading of every row, in memory that cannot move. Every batch, guess and frame reads its input through this.</summary>
/// <param name="first">The first row's reading.</param>
/// <param name="type">The type of the readings.</param>
internal readonly unsafe struct Column(void* first, TypeCode type)
{
    /// <summary>A reading of more periods than this would lose digits in a multiplication, so it is first reduced exactly.</summary>
    private const int LongestTurns = 4;

    public void* First => first;

    public TypeCode Type => type;

    public int Size => SizeOf(type);

    public static Column Of<T>(T* first)
        where T : struct => new(first, TypeOf<T>.Code);

    public static int SizeOf(TypeCode type) =>
        type switch
        {
            TypeCode.Int64 or TypeCode.Double => sizeof(long),
            TypeCode.Int32 or TypeCode.Single => sizeof(int),
            TypeCode.Byte => sizeof(byte),
            _ => sizeof(short),
        };

    /// <summary>Fills some columns with those that lie a stride apart in one block of memory.</summary>
    public static void InBlock<T>(T* block, nint stride, Span<Column> columns)
        where T : struct
    {
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = Of(block + i * stride);
        }
    }

    /// <summary>Whether this column and another, of as many rows, share any memory.</summary>
    public bool Overlaps(Column other, int rows) => Skip(rows).First > other.First && other.Skip(rows).First > first;

    public Column Skip(int rows) => new((byte*)first + (nint)rows * Size, type);

    /// <summary>A reading as it is, in a type that holds it.</summary>
    public T At<T>(int row)
        where T : struct =>
        type switch
        {
            TypeCode.Single => Scalars.FromDouble<T>(((float*)first)[row]),
            TypeCode.Double => Scalars.FromDouble<T>(((double*)first)[row]),
            TypeCode.Int64 => Scalars.FromLong<T>(((long*)first)[row]),
            TypeCode.Int32 => Scalars.FromLong<T>(((int*)first)[row]),
            TypeCode.Int16 => Scalars.FromLong<T>(((short*)first)[row]),
            TypeCode.UInt16 => Scalars.FromLong<T>(((ushort*)first)[row]),
            _ => Scalars.FromLong<T>(((byte*)first)[row]),
        };

    /// <summary>A reading, without its whole periods if it has many.</summary>
    public double Reduced(int row, double fullScale)
    {
        double reading = At<double>(row);
        return Math.Abs(reading) <= LongestTurns * Math.Abs(fullScale) ? reading
            : type == TypeCode.Int64 ? At<long>(row) % (long)fullScale
            : reading % fullScale;
    }

    /// <summary>Copies the first readings as they are, and says whether the target's type holds them all.</summary>
    public bool TryCopyTo<T>(Span<T> target)
        where T : struct =>
        type switch
        {
            TypeCode.Single => Conversions.TryCopy((float*)first, target),
            TypeCode.Double => Conversions.TryCopy((double*)first, target),
            TypeCode.Int64 => Conversions.TryCopy((long*)first, target),
            TypeCode.Int32 => Conversions.TryCopy((int*)first, target),
            TypeCode.Int16 => Conversions.TryCopy((short*)first, target),
            TypeCode.UInt16 => Conversions.TryCopy((ushort*)first, target),
            _ => Conversions.TryCopy((byte*)first, target),
        };

    /// <summary>Copies the first readings, unless they are already at the target.</summary>
    public void CopyUnlessSame<T>(T* target, int count)
        where T : struct
    {
        if (target != first)
        {
            TryCopyTo(new Span<T>(target, count));
        }
    }

    /// <summary>Copies the first readings as floats or doubles, each within a few periods. The target may be this column itself.</summary>
    public void CopyReduced<T>(T* target, int count, double fullScale)
        where T : unmanaged
    {
        if ((target == first || TryCopyTo(new Span<T>(target, count))) && AreShort(target, count, fullScale))
        {
            return;
        }

        for (int row = 0; row < count; row++)
        {
            target[row] = Scalars.FromDouble<T>(Reduced(row, fullScale));
        }
    }

    /// <summary>The same, unless the readings will do where they are. It returns whichever it uses.</summary>
    public T* LendOrCopy<T>(T* room, int count, double fullScale)
        where T : unmanaged
    {
        if (type == TypeOf<T>.Code && AreShort((T*)first, count, fullScale))
        {
            return (T*)first;
        }

        CopyReduced(room, count, fullScale);
        return room;
    }

    [MethodImpl(Pack.HotLoop)]
    private static bool AreShort<T>(T* readings, int count, double fullScale)
        where T : unmanaged
    {
        double longest = LongestTurns * Math.Abs(fullScale);
        Pack<T> limit = Pack.Splat<T>(longest);
        Pack<T> isLong = Pack<T>.Zero;
        int row = 0;
        for (; Vector.IsHardwareAccelerated && row <= count - Pack<T>.Count; row += Pack<T>.Count)
        {
            isLong |= Pack.LessThan(limit, Pack.Abs(Pack.Load(readings + row)));
        }

        while (row < count && !(Math.Abs(Scalars.ToDouble(readings[row])) > longest))
        {
            row++;
        }

        return row == count && !Pack.IsAnyNegative(isLong);
    }

    private static class TypeOf<T>
    {
        public static readonly TypeCode Code = System.Type.GetTypeCode(typeof(T));
    }
}
