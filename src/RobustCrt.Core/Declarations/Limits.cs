namespace RobustCrt.Declarations;

/// <summary>The stated limits. Within them planning takes a bounded time; past them a declaration gets RCRT002.</summary>
internal static class Limits
{
    public const int Moduli = 32;

    public const int LatticeModuli = 8;

    public const int Groups = 64;

    public const int GroupMembers = 256;

    /// <summary>Every integer modulus is below this.</summary>
    public const long Modulus = 1L << 62;

    /// <summary>Real sizes lie between this and its inverse, so that their squares and products stay finite.</summary>
    public const double Magnitude = 1e30;

    /// <summary>The most cycles of one real period in the range or in another period: a double keeps 13 bits within a cycle.</summary>
    public const long Cycles = 1L << 40;

    public const double NoiseRatio = 1e6;

    /// <summary>The share of a bound that rounding may use up: just under the 0.1% that the guarantee states.</summary>
    public const double RoundingAllowance = 1.0 / 1024;

    /// <summary>With Sigma, integers are worked on as doubles. Below this, those keep the fraction of a mean to one part in 500.</summary>
    public const long StatisticalInteger = 1L << 44;

    /// <summary>The longest range whose folds are tried one by one, in periods of the shortest reading.</summary>
    public const int SweptFolds = 10_000;

    /// <summary>The pixels of a frame times its readings. Their copies have to fit one array.</summary>
    public const int FrameReadings = int.MaxValue / 2;

    /// <summary>A frame reads up to this many columns where they are, and copies any more.</summary>
    public const int LentColumns = 8;

    /// <summary>A projector's gamma needs this many harmonics of ripple; a magnet off centre needs two.</summary>
    public const int RippleHarmonics = 6;

    /// <summary>A disc that is off centre errs once in a turn, and one that is tilted twice.</summary>
    public const int RunoutHarmonics = 2;

    /// <summary>The generator prints up to this many sets of readings as code. More would make the editor slow.</summary>
    public const int PrintedSubsets = 32;

    /// <summary>The most decoders that Spares may need. It allows three spares of eight readings, and two of thirteen.</summary>
    public const int Subsets = 100;
}
