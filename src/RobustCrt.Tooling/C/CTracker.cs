using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>The tracker's C. It extends every folding of a sweep, where Histories.cs extends only those that can matter.</summary>
internal static class CTracker
{
    public static string Print(Scheme scheme, CTypes types, CSweepNumbers numbers)
    {
        // A move between two samples has the noise of both.
        string jitter = numbers.Distance(Rational.Exactly(Math.Sqrt(2) * numbers.DeviationOfMean));
        string coast = $$"""
            if ({{types.AnyInvalid}})
                {
                    // An invalid sample only lets more time pass.
                    tracker->move = crt_hypot(tracker->move, tracker->step);
                    return crt_tracker_latest(tracker);
                }


            """;
        return $$"""
            // The right folding is nearly always among this many histories.
            #define CRT_HISTORIES 4

            // Follows a value from sample to sample. Start it with crt_tracker_init.
            typedef struct
            {
                crt_number step;
                crt_number usual_move; // The standard deviation of a change between two samples, with their noise.
                crt_number move; // The same since the last valid sample.
                int count;
                crt_folding past[CRT_HISTORIES]; // The cheapest first.
            } crt_tracker;

            typedef struct
            {
                {{types.Value}} value; // The latest value of the best history.
                {{numbers.MarginType}} margin; // The cost by which the next best trails.
            } crt_tracked;

            // Forgets every sample.
            static inline void crt_tracker_reset(crt_tracker *tracker)
            {
                tracker->move = tracker->usual_move;
                tracker->count = 0;
            }

            // The step is the standard deviation of the value's change between samples. One that is not positive means none.
            static inline void crt_tracker_init(crt_tracker *tracker, {{types.Value}} step)
            {
                tracker->step = step > 0 ? crt_distance(step) : 0;
                tracker->usual_move = crt_hypot(tracker->step, {{jitter}});
                crt_tracker_reset(tracker);
            }

            // What the last update returned. Before the first, the margin is 0.
            static inline crt_tracked crt_tracker_latest(const crt_tracker *tracker)
            {
                crt_tracked latest;
                latest.value = tracker->count > 0 ? crt_finish(tracker->past[0].place) : {{(scheme.IsReal ? types.NaN : "CRT_MIN")}};
                latest.margin = tracker->count > 0 ? {{numbers.WidestMargin}} : 0;
                if (tracker->count > 1) latest.margin = crt_margin(tracker->past[1].cost - tracker->past[0].cost);
                return latest;
            }

            // The least that it costs to reach a place from a history.
            static inline crt_number crt_tracker_reach(const crt_tracker *tracker, crt_number place, const crt_gauge *move)
            {
                // No move costs more than ten deviations would, so that a real jump is followed once the readings insist.
                crt_number cheapest = tracker->count > 0 ? {{numbers.Cost(100)}} : 0;
                for (int h = 0; h < tracker->count; h++)
                {
                    crt_number behind = tracker->past[h].cost - tracker->past[0].cost;
                    crt_number cost = behind + crt_surprise(crt_apart(tracker->past[h].place, place), move);
                    if (cost < cheapest) cheapest = cost;
                }

                return cheapest;
            }

            // Takes the next sample, and a guess whose standard deviation is spread.
            static inline crt_tracked crt_tracker_update_near(
                crt_tracker *tracker, {{types.Parameters}}, {{types.Value}} guess, {{types.Value}} spread)
            {
                {{(scheme.IsReal ? coast + "    " : "")}}crt_sweep sweep;
                crt_sweep_start(&sweep, {{types.Arguments}}, guess, spread);
                crt_gauge move = crt_gauge_of(tracker->move);
                crt_folding best[CRT_HISTORIES + 1]; // The last is room for one that drops out.
                int count = 0;
                for (int fold = 0; fold < CRT_FOLDS; fold++)
                {
                    crt_folding folding = crt_sweep_next(&sweep);
                    if (count == CRT_HISTORIES && folding.cost >= best[count - 1].cost) continue;

                    folding.cost += crt_tracker_reach(tracker, folding.place, &move);
                    int rank = count;
                    for (; rank > 0 && best[rank - 1].cost > folding.cost; rank--)
                    {
                        best[rank] = best[rank - 1];
                    }

                    best[rank] = folding;
                    if (count < CRT_HISTORIES) count++;
                }

                for (int h = 0; h < count; h++)
                {
                    tracker->past[h] = best[h];
                }

                tracker->count = count;
                tracker->move = tracker->usual_move;
                return crt_tracker_latest(tracker);
            }

            // Takes the next sample.
            static inline crt_tracked crt_tracker_update(crt_tracker *tracker, {{types.Parameters}})
            {
                return crt_tracker_update_near(tracker, {{types.Arguments}}, 0, 0);
            }
            """;
    }
}
