namespace RobustCrt;

/// <summary>What the pixels in a buffer of bytes are, in this machine's byte order.</summary>
public enum PixelType
{
    /// <summary>Each pixel is a <see cref="byte"/>.</summary>
    Gray8,

    /// <summary>Each pixel is a <see cref="ushort"/>, which also holds a camera's 10 or 12 bits.</summary>
    Gray16,

    /// <summary>Each pixel is a <see cref="float"/>.</summary>
    Gray32Float,
}
