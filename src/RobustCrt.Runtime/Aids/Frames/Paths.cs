using System.Numerics;

namespace RobustCrt.Aids;

/// <summary>Lets a frame's paths overrule the pixels' own values, in vectors wherever that is possible.</summary>
internal static class Paths
{
    /// <summary>A band of rows has to fit one array.</summary>
    private const int WidestInVectors = 1 << 20;

    /// <typeparam name="TLane">The type to compute in, which is float or double.</typeparam>
    /// <typeparam name="TValue">The type of the values.</typeparam>
    public static void Follow<TLane, TValue>(Picture<TValue> picture, int threads)
        where TLane : unmanaged
        where TValue : unmanaged
    {
        if (Vector.IsHardwareAccelerated && picture.Model.Spares == 0 && picture.Width <= WidestInVectors)
        {
            VectorPaths<TLane, TValue>.Run(picture, threads);
        }
        else
        {
            ScalarPaths<TValue>.Run(picture);
        }
    }
}
