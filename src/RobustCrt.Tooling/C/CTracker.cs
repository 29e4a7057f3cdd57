using RobustCrt.Declarations;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>The tracker's state and public functions in C. Its rule comes from <see cref="CRules"/>.</summary>
internal static class CTracker
{
    public static string Print(Scheme scheme, CTypes types, CNumbers numbers) =>
        $$"""
            // The right folding is nearly always among this many histories.
            #define CRT_HISTORIES {{Literals.Digits(SampleRules.Histories)}}

            // Follows a value from sample to sample. Start it with crt_tracker_init.
            typedef struct
            {
                bool has_elapsed, has_guess, is_lost;
                int past_count, next_count;
                uint32_t best_kept;
                crt_status status;
                crt_inner_inverse inverse_move, inverse_spread;
                crt_inner_number step, coasted, move, slip_cost, guess, sure_lead, likely_lead, margin;
                crt_inner_sample sample;
                crt_inner_number past_places[CRT_HISTORIES], past_costs[CRT_HISTORIES]; // The cheapest first.
                crt_inner_number next_places[CRT_HISTORIES + 1], next_costs[CRT_HISTORIES + 1];
            } crt_tracker;

            typedef struct
            {
                {{types.Value}} value; // The latest value of the best history.
                {{numbers.MarginType}} margin; // The cost by which the next best trails, up to {{Literals.Digits(SampleRules.MostCost)}}.
                crt_status status; // CRT_INCONSISTENT where the past overruled the readings, and CRT_INVALID_INPUT while it coasts.
            } crt_tracked;

            {{CRules.Tracking()}}

            // Forgets every sample.
            static inline void crt_tracker_reset(crt_tracker *tracker)
            {
                tracker->has_elapsed = false;
                tracker->past_count = 0;
                tracker->best_kept = 0;
                tracker->status = CRT_INVALID_INPUT;
                tracker->coasted = tracker->sure_lead = tracker->likely_lead = tracker->margin = 0;
            }

            // The step is the standard deviation of the value's change between samples, or in one unit of the time that
            // crt_tracker_elapse is given. One that is not positive means none.
            static inline void crt_tracker_init(crt_tracker *tracker, {{types.Value}} step)
            {
                unsigned char *bytes = (unsigned char *)tracker;
                for (unsigned i = 0; i < sizeof *tracker; i++) bytes[i] = 0;
                tracker->step = step > 0 ? crt_inner_distance(step) : 0;
                crt_tracker_reset(tracker);
            }

            // What the last update returned. Before the first, the margin is 0.
            static inline crt_tracked crt_tracker_latest(const crt_tracker *tracker)
            {
                crt_tracked latest;
                latest.value = tracker->past_count > 0 ? crt_inner_finish(tracker->past_places[0]) : {{types.Nothing}};
                latest.margin = crt_inner_margin(tracker->margin);
                latest.status = tracker->status;
                return latest;
            }

            // Adds to the time until the next update, which is 1 if this is not called. For a time that is negative or not
            // finite, it returns false and changes nothing.
            static inline bool crt_tracker_elapse(crt_tracker *tracker, {{(scheme.IsReal ? types.Real : "int32_t")}} elapsed)
            {
                if ({{(scheme.IsReal ? "!isfinite(elapsed) || " : "")}}elapsed < 0) return false;

                tracker->coasted += elapsed;
                tracker->has_elapsed = true;
                return true;
            }

            static inline crt_tracked crt_inner_update(crt_tracker *tracker, crt_result own, crt_inner_number guessed)
            {
                bool is_usable = own.status != CRT_INVALID_INPUT;
                crt_inner_take(tracker, is_usable, is_usable ? {{numbers.Place("own.value")}} : 0, own.status, guessed);
                return crt_tracker_latest(tracker);
            }

            // Takes the next sample.
            static inline crt_tracked crt_tracker_update(crt_tracker *tracker, {{types.Sample}})
            {
                crt_inner_load(&tracker->sample, {{types.SampleArguments}});
                tracker->has_guess = false;
                return crt_inner_update(tracker, crt_decode({{types.SampleArguments}}), 0);
            }

            // The same with a guess, whose standard deviation is spread.
            static inline crt_tracked crt_tracker_update_near(
                crt_tracker *tracker, {{types.Sample}}, {{types.Value}} guess, {{types.Value}} spread)
            {
                crt_inner_number distance = crt_inner_spread(guess, spread, &tracker->guess);
                if (!(distance > 0)) return crt_tracker_update(tracker, {{types.SampleArguments}});

                crt_inner_load(&tracker->sample, {{types.SampleArguments}});
                tracker->has_guess = true;
                tracker->inverse_spread = crt_inner_inverse_of(distance);
                crt_inner_number guessed = crt_inner_search(&tracker->sample, tracker->guess, distance);
                return crt_inner_update(tracker, crt_decode({{types.SampleArguments}}), guessed);
            }

            // Takes a sample of one reading, 0 for r0. It moves each history, and cannot start one. With no such reading it coasts.
            static inline crt_tracked crt_tracker_update_one(crt_tracker *tracker, int which, {{types.Reading}} reading)
            {
                tracker->sample.present = 0;
                if (which >= 0 && which < CRT_INNER_COUNT) crt_inner_set(&tracker->sample, which, reading);
                tracker->has_guess = false;
                crt_inner_take(tracker, tracker->sample.present != 0 && tracker->past_count > 0, 0, CRT_INVALID_INPUT, 0);
                return crt_tracker_latest(tracker);
            }
            """;
}
