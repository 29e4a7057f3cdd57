using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>Turns a device's raw readings into those that it would give if it were as declared.</summary>
internal static class Corrections
{
    /// <summary>The readings that a plan decodes: its accepted inputs, corrected if it has a calibration.</summary>
    public static Node[] Apply(KernelBuilder code, Plan plan, Node[] inputs)
    {
        if (plan.Baked is not { } baked)
        {
            return inputs;
        }

        Sensor[] sensors = Sensors(code, plan);
        Sum[] phases = [.. sensors.Select((sensor, i) => sensor.Phase(inputs[i]))];
        Node[] corrected = [];

        // What rounding does to a correction is an error of the reading, and no part of the decoder's guarantee.
        code.Rounding.BestEffort(() =>
            corrected = [
                .. sensors.Select(
                    (sensor, i) => Corrected(code, sensor, i, phases[i], baked.HasRunout ? Sensor.DiscAngle(sensors, phases) : null)
                ),
            ]
        );
        for (int i = 0; i < corrected.Length && code.IsReal; i++)
        {
            corrected[i].Error = 0;
            corrected[i].Magnitude = inputs[i].Magnitude + Largest(sensors[i]);
        }

        return corrected;
    }

    /// <summary>A routine that corrects one reading of any size. With the disc's angle, it also takes the first two raw readings.</summary>
    public static Routine OfOne(Plan plan, int index, bool hasAngle)
    {
        KernelBuilder code = Decoder.Start(plan);
        Sensor[] sensors = Sensors(code, plan);
        string[] names = hasAngle ? ["reading", "first", "second"] : ["reading"];
        Node[] inputs = [.. names.Select(name => Readings.Input(code.Kind, plan.ReadingWidth, name))];

        // Reals are wrapped with their angle, and a long one has lost its digits already.
        Sum Phase(int i, Node raw) =>
            sensors[i].Phase(code.IsReal ? raw : code.Let("raw", code.Residue(raw, sensors[i].Channel.FullScale.Abs())));

        Sum? angle = hasAngle ? Sensor.DiscAngle(sensors, [Phase(0, inputs[1]), Phase(1, inputs[2])]) : null;
        Node corrected = Corrected(code, sensors[index], index, Phase(index, inputs[0]), angle);
        return new Routine(inputs, code.Body, []).Slice(corrected);
    }

    public static Sensor[] Sensors(KernelBuilder code, Plan plan) =>
        [.. plan.Scheme.Channels.Select((channel, i) => new Sensor(code, channel, plan.Baked?.Readings[i], plan.Baked?.Precision ?? 1))];

    private static Node Corrected(KernelBuilder code, Sensor sensor, int index, Sum phase, Sum? discAngle)
    {
        code.Comment($"Take the calibration's offset and ripple off the reading for {sensor.Channel.Label}.");
        Sum ripple = sensor.Ripple.At("ripple", phase / sensor.Turn);
        Sum runout = discAngle is null ? 0 : sensor.Runout.At("runout", discAngle);
        string name = Names.Indexed("corrected", index);
        return code.Define(name, code.ToNode(sensor.Reading(name, (phase - sensor.Offset - ripple - runout) * sensor.Direction)));
    }

    /// <summary>The most that a correction can add to a real reading.</summary>
    private static double Largest(Sensor sensor) =>
        (sensor.Offset.Abs().ToDouble() + sensor.Ripple.Reach + sensor.Runout.Reach) * sensor.Channel.FullScale.Abs().ToDouble();
}
