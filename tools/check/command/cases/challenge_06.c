// The challenge of stage 06: pulse.
#include "cases.h"

#include "../run/simulated_time.h"

#include <math.h>

#define PERIOD 2.0
#define PERIOD_SLACK 0.02
#define SLACK 0.06 // in the amount of blue
#define MOST_RED_AND_GREEN 0.05
#define PHASES 400 // that are tried

#define SECONDS 3
#define SLOW_RATE 30
#define USUAL_RATE 60
#define FAST_RATE 144

// The blue of each frame.
typedef struct {
    int count;
    double time[SECONDS * FAST_RATE];
    double light[SECONDS * FAST_RATE], encoded[SECONDS * FAST_RATE]; // both from 0 to 1
} Series;

static void expect_of_clear(Run *run)
{
    point_failures_at(run, "vkCmdBeginRenderPass", "VkRenderPassBeginInfo.pClearValues",
                      "the clear colour is passed here");
}

static void add_frame(Run *run, Series *series)
{
    const Shape shape = latest_shape(run);
    const double red = srgb_decoded((uint8_t)shape.background[0]);
    const double green = srgb_decoded((uint8_t)shape.background[1]);
    point_failures_at_picture(run);
    EXPECT(run, shape.covered == 0, "presented an image that is not all of one colour");
    expect_of_clear(run);
    EXPECT(run, fmax(red, green) <= MOST_RED_AND_GREEN,
           "cleared with %.2f of red and %.2f of green, where only blue should pulse", red, green);
    series->time[series->count] = simulated_seconds(run);
    series->light[series->count] = srgb_decoded((uint8_t)shape.background[2]);
    series->encoded[series->count++] = shape.background[2] / 255.0;
}

// The furthest that a value is from the wave, at the phase that fits best.
static double distance_from_wave(const Series *series, const double *values)
{
    double best = 1;
    for (int phase = 0; phase < PHASES; phase++) {
        double worst = 0;
        for (int i = 0; i < series->count && worst < best; i++) {
            const double turns = series->time[i] / PERIOD + (double)phase / PHASES;
            worst = fmax(worst, fabs(values[i] - (0.5 + 0.5 * sin(2 * M_PI * turns))));
        }
        best = fmin(best, worst);
    }
    return best;
}

// From the times at which it passes that level, which a wave does twice in a period. 0 if it is too
// slow to tell.
static double period_of(const Series *series, double level)
{
    double times[SECONDS * FAST_RATE];
    int count = 0;
    for (int i = 1; i < series->count; i++) {
        const double before = series->light[i - 1], now = series->light[i];
        const double step = series->time[i] - series->time[i - 1];
        if ((before < level) != (now < level))
            times[count++] = series->time[i] - step * (now - level) / (now - before);
    }
    const int periods = (count - 1) / 2;
    return periods > 0 ? (times[2 * (size_t)periods] - times[0]) / periods : 0;
}

// It is not the wave. The first of these that holds says how.
static void explain(Run *run, const Series *series, int rate)
{
    double least = 1, most = 0;
    for (int i = 0; i < series->count; i++) {
        least = fmin(least, series->light[i]);
        most = fmax(most, series->light[i]);
    }
    const double period = period_of(series, (least + most) / 2);
    EXPECT(run, most > least, "showed the same colour for %d seconds.%s", SECONDS,
           clock_remark(run));
    EXPECT(run, distance_from_wave(series, series->encoded) > SLACK,
           "is too dark in %s: the wave is in the encoded value, where it should be in the amount "
           "of light. Only an _SRGB format encodes what is written to it",
           format_name((VkFormat)run->seen->format));
    EXPECT(run, period > 0, "takes more than %.0f s over a pulse, at %d frames a second.%s", PERIOD,
           rate, clock_remark(run));
    EXPECT(run, fabs(period / PERIOD - 1) <= PERIOD_SLACK,
           "takes %.2f s over a pulse at %d frames a second, where it should take %.0f.%s", period,
           rate, PERIOD, clock_remark(run));
    EXPECT(run, least <= SLACK && most >= 1 - SLACK,
           "has an amount of blue that runs from %.2f to %.2f, where it should run from 0 to 1",
           least, most);
    verdict_fail(run, "has an amount of blue that strays %.2f from a sine wave between 0 and 1.%s",
                 distance_from_wave(series, series->light), clock_remark(run));
}

static void expect_pulse(Run *run, int rate)
{
    await_ready(run);
    pass_frame(run, 1.0 / rate); // a program may show the time of the frame before
    Series series = {0};
    while (series.count < SECONDS * rate && run_is_open(run)) {
        pass_frame(run, 1.0 / rate);
        add_frame(run, &series);
    }
    if (run_is_open(run) && distance_from_wave(&series, series.light) > SLACK)
        explain(run, &series, rate);
}

static void script_pulse(Run *run)
{
    expect_pulse(run, USUAL_RATE);
}

static void script_pulse_rate(Run *run)
{
    expect_pulse(run, FAST_RATE);
    expect_pulse(run, SLOW_RATE);
}

static void script_pulse_unorm(Run *run)
{
    expect_pulse(run, SLOW_RATE);
    close_window(run);
}

// clang-format off
const Case challenge_06_cases[] = {
    {.name = "pulse", .from = 6, .challenge = "pulse", .audience = COURSE_ONLY, .script = script_pulse,
     .instead_of = "cleared", .driver = {.stepped_clock = true},
     .where = "Most screens.",
     .does = "It shows 60 frames a second, and looks at the colour of each.",
     .should = "Clear each frame with an amount of blue that follows a sine wave from 0 to 1 and "
               "back, once in two seconds."},
    {.name = "pulse-rate", .from = 6, .challenge = "pulse", .audience = COURSE_ONLY,
     .script = script_pulse_rate, .driver = {.stepped_clock = true},
     .where = "A fast screen, and a slow GPU.",
     .does = "It shows 144 frames a second, and then 30.",
     .should = "Work the colour out from the time, and not from the number of frames."},
    {.name = "pulse-unorm", .from = 6, .challenge = "pulse", .audience = COURSE_ONLY,
     .script = script_pulse_unorm, .instead_of = "unorm-only",
     .driver = {.stepped_clock = true, .formats = FORMATS_UNORM},
     .where = "Some mobile and virtual drivers.",
     .does = "It offers no _SRGB format, and shows 30 frames a second.",
     .should = "Work out the amount of light first. Then encode it, unless the format does."},
    {0},
};
// clang-format on
