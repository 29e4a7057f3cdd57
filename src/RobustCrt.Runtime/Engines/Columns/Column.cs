namespace RobustCrt.Engines;

/// <summary>One reading of every pixel, in memory that is pinned.</summary>
/// <param name="first">The first pixel's.</param>
/// <param name="type">What they are.</param>
/// <param name="fullScale">An integer is reduced by this, since it may have more digits than a real.</param>
internal readonly unsafe struct Column(void* first, TypeCode type, double fullScale)
{
    public double this[int pixel] =>
        type switch
        {
            TypeCode.Single => ((float*)first)[pixel],
            TypeCode.Double => ((double*)first)[pixel],
            TypeCode.Int64 => ((long*)first)[pixel] % (long)fullScale,
            TypeCode.Int32 => ((int*)first)[pixel] % fullScale,
            TypeCode.Int16 => ((short*)first)[pixel],
            TypeCode.UInt16 => ((ushort*)first)[pixel],
            _ => ((byte*)first)[pixel],
        };

#if NET
    /// <summary>The readings from a pixel on: where they are if that will do, and otherwise converted.</summary>
    /// <param name="start">The first pixel.</param>
    /// <param name="count">How many are wanted.</param>
    /// <param name="room">For the converted ones.</param>
    /// <param name="mayReadOn">Whether the column goes on to the end of the last vector.</param>
    public T* From<T>(int start, int count, T* room, bool mayReadOn)
        where T : unmanaged
    {
        if (mayReadOn && type == Type.GetTypeCode(typeof(T)))
        {
            return (T*)first + start;
        }

        int size = ReadingColumn.SizeOf(type);
        var part = new ReadingColumn(new ReadOnlySpan<byte>((byte*)first + (nint)start * size, count * size), type);
        bool isExact = part.TryCopyTo(0, new Span<T>(room, count));
        for (int k = 0; k < count && !isExact; k++)
        {
            room[k] = Engines.Scalars.FromDouble<T>(this[start + k]);
        }

        return room;
    }
#endif
}
