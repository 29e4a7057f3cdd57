namespace Probe
{
    /// <summary>Calls each scalar method of each declaration. nanoFramework has no generics, so each declaration has its own calls.</summary>
    internal static class Program
    {
        private static void Main()
        {
            Trial.Integers("Stages", new long[] { 180, 220, 486, 513 }, Stages.Crt.Min, Stages.Crt.Max, 4, DecodeStages);
            Trial.Integers("Grouped", new long[] { 180, 220, 486, 513 }, Grouped.Crt.Min, Grouped.Crt.Max, 4, DecodeGrouped);
            Trial.Integers("Circle", new long[] { 560, 480, 210 }, Circle.Crt.Min, Circle.Crt.Max, 34, DecodeCircle);
            Trial.Integers("Ranged", new long[] { 1009, 1201, 1423, 1709 }, Ranged.Crt.Min, Ranged.Crt.Max, 55, DecodeRanged);
            Trial.Integers("Long", new long[] { 414520, 414760 }, Long.Crt.Min, Long.Crt.Max, 9, DecodeLong);
            Trial.Integers("Wide", new long[] { 24296003008, 24296003264 }, Wide.Crt.Min, Wide.Crt.Max, 15, DecodeWide);
            Trial.Reals("Fringes", new double[] { 70, 64, 59 }, Fringes.Crt.Min, Fringes.Crt.Max, 0.029, DecodeFringes);
            Trial.Reals("Nonius", new double[] { 4096, 4095 }, Nonius.Crt.Min, Nonius.Crt.Max, 0.00006, DecodeNonius);
            Trial.Reals("Turret", new double[] { 200.0 / 19, 200.0 / 21 }, Turret.Crt.Min, Turret.Crt.Max, 0.012, DecodeTurret);
        }

        private static long DecodeStages(long[] r, Trial trial)
        {
            var (value, status, residual) = Stages.Decode((int)r[0], (int)r[1], (int)r[2], (int)r[3]);
            trial.Add(
                status,
                residual,
                Stages.FindFolds((int)r[0], (int)r[1], (int)r[2], (int)r[3], out int fold, out _, out _, out _),
                fold
            );
            trial.Add(
                Stages.TryReconstruct((int)r[0], (int)r[1], (int)r[2], (int)r[3], out int tried),
                tried,
                Stages.Reconstruct((int)r[0], (int)r[1], (int)r[2], (int)r[3])
            );
            return value;
        }

        private static long DecodeGrouped(long[] r, Trial trial)
        {
            var (value, status, residual) = Grouped.Decode((int)r[0], (int)r[1], (int)r[2], (int)r[3]);
            trial.Add(
                status,
                residual,
                Grouped.FindFolds((int)r[0], (int)r[1], (int)r[2], (int)r[3], out int fold, out _, out _, out _),
                fold
            );
            trial.Add(
                Grouped.TryReconstruct((int)r[0], (int)r[1], (int)r[2], (int)r[3], out int tried),
                tried,
                Grouped.Reconstruct((int)r[0], (int)r[1], (int)r[2], (int)r[3])
            );
            return value;
        }

        private static long DecodeCircle(long[] r, Trial trial)
        {
            var (value, status, residual) = Circle.Decode((int)r[0], (int)r[1], (int)r[2]);
            trial.Add(status, residual, Circle.FindFolds((int)r[0], (int)r[1], (int)r[2], out int fold, out _, out _), fold);
            trial.Add(
                Circle.TryReconstruct((int)r[0], (int)r[1], (int)r[2], out int tried),
                tried,
                Circle.Reconstruct((int)r[0], (int)r[1], (int)r[2])
            );
            return value;
        }

        private static long DecodeRanged(long[] r, Trial trial)
        {
            var (value, status, residual) = Ranged.Decode((int)r[0], (int)r[1], (int)r[2], (int)r[3]);
            trial.Add(
                status,
                residual,
                Ranged.FindFolds((int)r[0], (int)r[1], (int)r[2], (int)r[3], out int fold, out _, out _, out _),
                fold
            );
            trial.Add(
                Ranged.TryReconstruct((int)r[0], (int)r[1], (int)r[2], (int)r[3], out int tried),
                tried,
                Ranged.Reconstruct((int)r[0], (int)r[1], (int)r[2], (int)r[3])
            );
            return value;
        }

        private static long DecodeLong(long[] r, Trial trial)
        {
            var (value, status, residual) = Long.Decode((int)r[0], (int)r[1]);
            trial.Add(status, residual, Long.FindFolds((int)r[0], (int)r[1], out long fold, out _), fold);
            trial.Add(Long.TryReconstruct((int)r[0], (int)r[1], out long tried), tried, Long.Reconstruct((int)r[0], (int)r[1]));
            return value;
        }

        private static long DecodeWide(long[] r, Trial trial)
        {
            var (value, status, residual) = Wide.Decode(r[0], r[1]);
            trial.Add(status, residual, Wide.FindFolds(r[0], r[1], out long fold, out _), fold);
            trial.Add(Wide.TryReconstruct(r[0], r[1], out long tried), tried, Wide.Reconstruct(r[0], r[1]));
            return value;
        }

        private static double DecodeFringes(double[] r, Trial trial)
        {
            var (value, status, residual) = Fringes.Decode(r[0], r[1], r[2]);
            trial.Add(status, residual, Fringes.FindFolds(r[0], r[1], r[2], out long fold, out _, out _), fold);
            trial.Add(Fringes.TryReconstruct(r[0], r[1], r[2], out double tried), tried, Fringes.Reconstruct(r[0], r[1], r[2]));
            return value;
        }

        private static double DecodeNonius(double[] r, Trial trial)
        {
            var (value, status, residual) = Nonius.Decode(r[0], r[1]);
            trial.Add(status, residual, Nonius.FindFolds(r[0], r[1], out long fold, out _), fold);
            trial.Add(Nonius.TryReconstruct(r[0], r[1], out double tried), tried, Nonius.Reconstruct(r[0], r[1]));
            return value;
        }

        private static double DecodeTurret(double[] r, Trial trial)
        {
            var turret = new Turret(r[0], r[1]);
            var (value, status, residual) = turret.Decode();
            trial.Add(status, residual, Turret.FindFolds(r[0], r[1], out long fold, out _), fold);
            trial.Add(turret.TryReconstruct(out double tried), tried, turret.Reconstruct());
            return value;
        }
    }
}
