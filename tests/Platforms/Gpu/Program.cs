using System;
using ILGPU;
using Probe;

Trial.Run<int, int>("Stages", 4, DecodeStages, (c, v, s) => Stages.ReconstructMany(c[0], c[1], c[2], c[3], v, s));
Trial.Run<int, int>("Circle", 3, DecodeCircle, (c, v, s) => Circle.ReconstructMany(c[0], c[1], c[2], v, s));
Trial.Run<int, int>("Ranged", 4, DecodeRanged, (c, v, s) => Ranged.ReconstructMany(c[0], c[1], c[2], c[3], v, s));
Trial.Run<int, long>("Long", 2, DecodeLong, (c, v, s) => Long.ReconstructMany(c[0], c[1], v, s));
Trial.Run<long, long>("Wide", 2, DecodeWide, (c, v, s) => Wide.ReconstructMany(c[0], c[1], v, s));
Trial.Run<double, double>("Fringes", 3, DecodeFringes, (c, v, s) => Fringes.ReconstructMany(c[0], c[1], c[2], v, s));
Trial.Run<double, double>("Nonius", 2, DecodeNonius, (c, v, s) => Nonius.ReconstructMany(c[0], c[1], v, s));
Trial.Run<double, double>("Turret", 2, DecodeTurret, (c, v, s) => Turret.ReconstructMany(c[0], c[1], v, s));
Trial.Run<uint, int>("Unsigned", 4, DecodeUnsigned, (c, v, s) =>
    Stages.ReconstructMany(Reduce(c[0], 180), Reduce(c[1], 220), Reduce(c[2], 486), Reduce(c[3], 513), v, s)
);

static int[] Reduce(uint[] column, uint modulus) => Array.ConvertAll(column, reading => (int)(reading % modulus));

static void DecodeStages(Index1D row, ArrayView<int> r, ArrayView<Answers<int>> answers)
{
    int at = 4 * row;
    var result = Stages.Decode(r[at], r[at + 1], r[at + 2], r[at + 3]);
    bool fits = Stages.TryReconstruct(r[at], r[at + 1], r[at + 2], r[at + 3], out int tried);
    answers[row] = new(
        Stages.Reconstruct(r[at], r[at + 1], r[at + 2], r[at + 3]),
        tried,
        result.Value,
        fits ? 1 : 0,
        result.Status,
        Stages.FindFolds(r[at], r[at + 1], r[at + 2], r[at + 3], out _, out _, out _, out _)
    );
}

static void DecodeCircle(Index1D row, ArrayView<int> r, ArrayView<Answers<int>> answers)
{
    int at = 3 * row;
    var result = Circle.Decode(r[at], r[at + 1], r[at + 2]);
    bool fits = Circle.TryReconstruct(r[at], r[at + 1], r[at + 2], out int tried);
    answers[row] = new(
        Circle.Reconstruct(r[at], r[at + 1], r[at + 2]),
        tried,
        result.Value,
        fits ? 1 : 0,
        result.Status,
        Circle.FindFolds(r[at], r[at + 1], r[at + 2], out _, out _, out _)
    );
}

static void DecodeRanged(Index1D row, ArrayView<int> r, ArrayView<Answers<int>> answers)
{
    int at = 4 * row;
    var result = Ranged.Decode(r[at], r[at + 1], r[at + 2], r[at + 3]);
    bool fits = Ranged.TryReconstruct(r[at], r[at + 1], r[at + 2], r[at + 3], out int tried);
    answers[row] = new(
        Ranged.Reconstruct(r[at], r[at + 1], r[at + 2], r[at + 3]),
        tried,
        result.Value,
        fits ? 1 : 0,
        result.Status,
        Ranged.FindFolds(r[at], r[at + 1], r[at + 2], r[at + 3], out _, out _, out _, out _)
    );
}

static void DecodeLong(Index1D row, ArrayView<int> r, ArrayView<Answers<long>> answers)
{
    int at = 2 * row;
    var result = Long.Decode(r[at], r[at + 1]);
    bool fits = Long.TryReconstruct(r[at], r[at + 1], out long tried);
    answers[row] = new(
        Long.Reconstruct(r[at], r[at + 1]),
        tried,
        result.Value,
        fits ? 1 : 0,
        result.Status,
        Long.FindFolds(r[at], r[at + 1], out _, out _)
    );
}

static void DecodeWide(Index1D row, ArrayView<long> r, ArrayView<Answers<long>> answers)
{
    int at = 2 * row;
    var result = Wide.Decode(r[at], r[at + 1]);
    bool fits = Wide.TryReconstruct(r[at], r[at + 1], out long tried);
    answers[row] = new(
        Wide.Reconstruct(r[at], r[at + 1]),
        tried,
        result.Value,
        fits ? 1 : 0,
        result.Status,
        Wide.FindFolds(r[at], r[at + 1], out _, out _)
    );
}

static void DecodeFringes(Index1D row, ArrayView<double> r, ArrayView<Answers<double>> answers)
{
    int at = 3 * row;
    var result = Fringes.Decode(r[at], r[at + 1], r[at + 2]);
    bool fits = Fringes.TryReconstruct(r[at], r[at + 1], r[at + 2], out double tried);
    answers[row] = new(
        Fringes.Reconstruct(r[at], r[at + 1], r[at + 2]),
        tried,
        result.Value,
        fits ? 1 : 0,
        result.Status,
        Fringes.FindFolds(r[at], r[at + 1], r[at + 2], out _, out _, out _)
    );
}

static void DecodeNonius(Index1D row, ArrayView<double> r, ArrayView<Answers<double>> answers)
{
    int at = 2 * row;
    var result = Nonius.Decode(r[at], r[at + 1]);
    bool fits = Nonius.TryReconstruct(r[at], r[at + 1], out double tried);
    answers[row] = new(
        Nonius.Reconstruct(r[at], r[at + 1]),
        tried,
        result.Value,
        fits ? 1 : 0,
        result.Status,
        Nonius.FindFolds(r[at], r[at + 1], out _, out _)
    );
}

static void DecodeTurret(Index1D row, ArrayView<double> r, ArrayView<Answers<double>> answers)
{
    int at = 2 * row;
    var result = Turret.Decode(r[at], r[at + 1]);
    bool fits = Turret.TryReconstruct(r[at], r[at + 1], out double tried);
    answers[row] = new(
        Turret.Reconstruct(r[at], r[at + 1]),
        tried,
        result.Value,
        fits ? 1 : 0,
        result.Status,
        Turret.FindFolds(r[at], r[at + 1], out _, out _)
    );
}

static void DecodeUnsigned(Index1D row, ArrayView<uint> r, ArrayView<Answers<int>> answers)
{
    int at = 4 * row;
    var result = Stages.Decode(r[at], r[at + 1], r[at + 2], r[at + 3]);
    bool fits = Stages.TryReconstruct(r[at], r[at + 1], r[at + 2], r[at + 3], out int tried);
    answers[row] = new(
        Stages.Reconstruct(r[at], r[at + 1], r[at + 2], r[at + 3]),
        tried,
        result.Value,
        fits ? 1 : 0,
        result.Status,
        result.Status
    );
}
