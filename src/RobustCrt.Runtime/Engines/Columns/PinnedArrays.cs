using System.Runtime.InteropServices;

namespace RobustCrt.Engines;

/// <summary>Keeps some arrays from moving until it is disposed of, and presents them as columns.</summary>
internal readonly unsafe ref struct PinnedArrays
{
    private readonly Span<GCHandle> _handles;

    private PinnedArrays(Span<GCHandle> handles) => _handles = handles;

    /// <param name="arrays">None of them is null.</param>
    /// <param name="handles">Room for one handle for each array.</param>
    /// <param name="columns">Receives one column for each array.</param>
    public static PinnedArrays Of<T>(IReadOnlyList<T[]> arrays, Span<GCHandle> handles, Column* columns)
        where T : struct
    {
        for (int i = 0; i < handles.Length; i++)
        {
            handles[i] = GCHandle.Alloc(arrays[i], GCHandleType.Pinned);
            columns[i] = Column.Of((T*)handles[i].AddrOfPinnedObject());
        }

        return new(handles);
    }

    public void Dispose()
    {
        for (int i = 0; i < _handles.Length; i++)
        {
            _handles[i].Free();
        }
    }
}
