// The challenge of stage 09: arrow-keys.
#include "cases.h"

#include "../pictures/pose.h"
#include "../run/simulated_time.h"

#include <math.h>

#define SPEED 0.5 // units a second
#define SPEED_SLACK 0.1
#define SLACK 0.015 // units; a fixed time step may lag behind by this much
#define SLOW_RATE 30
#define FAST_RATE 144
#define STILL_FRAMES 30
#define LONG_SLEEP 2.0
#define MOST_STEP 0.25 // seconds of a sleep that may count, in a program that limits its time step

typedef struct {
    Key key;
    const char *name;
    Point way;
} Arrow;

static const Arrow right = {KEY_RIGHT, "Right", {1, 0}}, left = {KEY_LEFT, "Left", {-1, 0}},
                   down = {KEY_DOWN, "Down", {0, 1}}, up = {KEY_UP, "Up", {0, -1}};
static const VkExtent2D wide = {560, 320}, tall = {240, 400};

typedef struct {
    Pose pose;
    VkViewport viewport;
    double time;
} Moment;

static Moment moment_now(Run *run)
{
    const Drawing *drawing = &run->seen->drawing;
    return (Moment){.pose = latest_pose(run),
                    .viewport = drawing->pipeline.dynamic_viewport ? drawing->viewport
                                                                   : drawing->pipeline.viewport,
                    .time = simulated_seconds(run)};
}

static Point shift_since(Run *run, const Moment *before)
{
    const Moment now = moment_now(run);
    const VkViewport *a = &before->viewport, *b = &now.viewport;
    point_failures_at(run, "vkCmdSetViewport", NULL, NULL);
    EXPECT(run, a->x == b->x && a->y == b->y && a->width == b->width && a->height == b->height,
           "moved the viewport, where the matrix should move the triangle");
    const Motion motion = motion_between(&before->pose, &now.pose);
    point_failures_at(run, "vkCmdPushConstants", NULL, "the matrix is passed here");
    EXPECT(run, motion.stretch < 1.04 && fabs(motion.scale - 1) < 0.04,
           "changed the triangle's shape or size when it should only move");
    return motion.shift;
}

static double length(Point point)
{
    return hypot(point.x, point.y);
}

static double along(Point shift, const Arrow *arrow)
{
    return shift.x * arrow->way.x + shift.y * arrow->way.y;
}

static Point shift_in(Run *run, double seconds, int rate)
{
    const Moment before = moment_now(run);
    pass_time(run, seconds, rate);
    return shift_since(run, &before);
}

static const char *way_of(Point shift)
{
    static const char *const ways[] = {"left",  "up and left",    "up",   "up and right",
                                       "right", "down and right", "down", "down and left"};
    return ways[lround(atan2(shift.y, shift.x) / M_PI * 4 + 4) % 8];
}

// Any speed will do. `when` ends the sentence.
static void expect_moving(Run *run, const Arrow *arrow, const char *when)
{
    const Point shift = shift_in(run, 0.2, SLOW_RATE);
    EXPECT(run, length(shift) > SLACK, "did not move the triangle while %s was held%s", arrow->name,
           when);
    EXPECT(run, along(shift, arrow) > 0.98 * length(shift),
           "moved the triangle %s while %s was held%s", way_of(shift), arrow->name, when);
}

static void release(Run *run, const Arrow *arrow)
{
    const Moment held = moment_now(run);
    send_key(run, arrow->key, false);
    const Point jump = shift_since(run, &held);
    EXPECT(run, along(jump, arrow) > -SLACK, "put the triangle back when %s was released",
           arrow->name);
    EXPECT(run, length(shift_in(run, 0.2, SLOW_RATE)) <= SLACK,
           "went on moving the triangle after %s was released", arrow->name);
}

static void begin(Run *run, VkExtent2D size)
{
    await_ready(run);
    resize_and_await(run, size);
}

static void script_arrows(Run *run)
{
    static const Arrow *const arrows[] = {&right, &left, &down, &up};
    begin(run, wide);
    for (uint32_t i = 0; i < COUNT_OF(arrows); i++) {
        send_key(run, arrows[i]->key, true);
        expect_moving(run, arrows[i], "");
        send_key(run, arrows[i]->key, true);
        expect_moving(run, arrows[i], ", once the key had begun to repeat");
        release(run, arrows[i]);
    }

    send_key(run, KEY_LEFT, true);
    send_key(run, KEY_UP, true);
    const Point shift = shift_in(run, 0.2, SLOW_RATE);
    EXPECT(run, along(shift, &left) > SLACK && along(shift, &up) > SLACK,
           "did not move the triangle both ways while Left and Up were held together");
    send_key(run, KEY_UP, false);
    expect_moving(run, &left, ", once Up had been released");
}

static void expect_speed(Run *run, const Arrow *arrow, int rate)
{
    send_key(run, arrow->key, true);
    Moment before = moment_now(run);
    await_frames(run, STILL_FRAMES);
    const double crept = length(shift_since(run, &before));
    EXPECT(run, crept <= SLACK + SPEED * (simulated_seconds(run) - before.time),
           "moves the triangle by the frame: it went on moving while the clock stood still");

    before = moment_now(run);
    pass_time(run, 0.5, rate);
    const double seconds = simulated_seconds(run) - before.time;
    const double speed = length(shift_since(run, &before)) / seconds;
    const VkExtent2D size = picture_latest(run->simulated).extent;
    EXPECT(run, speed * seconds > SLACK, "did not move the triangle while %s was held",
           arrow->name);
    EXPECT(run, fabs(speed / SPEED - 1) <= SPEED_SLACK,
           "moved the triangle %.2f units a second while %s was held, in a window of %ux%u and at "
           "%d frames a second. It should be %.1f, where the shorter side is 2.%s",
           speed, arrow->name, size.width, size.height, rate, SPEED, clock_remark(run));
    send_key(run, arrow->key, false);
}

static void script_arrows_speed(Run *run)
{
    begin(run, wide);
    expect_speed(run, &right, SLOW_RATE);
    expect_speed(run, &down, FAST_RATE);
    resize_and_await(run, tall);
    expect_speed(run, &left, FAST_RATE);
    expect_speed(run, &up, SLOW_RATE);
}

// The shader's (0, 0), as a mixture of its corners.
static Point pivot_of(const Pose *pose)
{
    const Point *corners = pose->corners;
    return (Point){(2 * corners[0].x + corners[1].x + corners[2].x) / 4,
                   (2 * corners[0].y + corners[1].y + corners[2].y) / 4};
}

static void turn_a_quarter(Run *run)
{
    const Pose before = latest_pose(run);
    tap_key(run, KEY_SPACE);
    pass_time(run, 1.5, SLOW_RATE);
    tap_key(run, KEY_SPACE);
    const Pose after = latest_pose(run);
    const Point from = pivot_of(&before), to = pivot_of(&after);
    point_failures_at(run, "vkCmdPushConstants", NULL, "the matrix is passed here");
    EXPECT(run, fabs(motion_between(&before, &after).degrees) > 45,
           "did not turn the triangle after Space was pressed");
    EXPECT(run, hypot(to.x - from.x, to.y - from.y) <= 2 * SLACK,
           "swung the triangle round the middle of the window, where it should turn on the spot "
           "that it has been moved to");
}

static void script_arrows_turned(Run *run)
{
    begin(run, wide);
    send_key(run, KEY_RIGHT, true);
    expect_moving(run, &right, "");
    release(run, &right);
    turn_a_quarter(run);
    send_key(run, KEY_LEFT, true);
    expect_moving(run, &left, ", after a quarter of a turn");
    release(run, &left);
    send_key(run, KEY_DOWN, true);
    expect_moving(run, &down, ", after a quarter of a turn");
}

static void expect_no_sleep(Run *run, const Arrow *arrow)
{
    send_key(run, arrow->key, true);
    const unsigned waits = run->simulated->event_waits;
    expect_moving(run, arrow, "");
    point_failures_at(run, NULL, NULL, NULL);
    EXPECT(run, run->simulated->event_waits == waits,
           "waits for an event between frames while %s is held, so under --on-demand the triangle "
           "moves only when the key repeats",
           arrow->name);
    release(run, arrow);
}

static void script_arrows_on_demand(Run *run)
{
    begin(run, wide);
    const bool sleeps = run->simulated->event_waits > 0;
    expect_no_sleep(run, &left);
    expect_no_sleep(run, &down);
    const unsigned waits = run->simulated->event_waits;
    await_frames(run, 2);
    point_failures_at(run, NULL, NULL, NULL);
    EXPECT(run,
           sleeps ? run->simulated->event_waits > waits : run->simulated->sleep_milliseconds > 0,
           "did not wait for an event with no key held, though --on-demand was given");

    set_sleep_length(run, LONG_SLEEP);
    const Moment asleep = moment_now(run);
    send_key(run, KEY_RIGHT, true);
    EXPECT(run, length(shift_since(run, &asleep)) <= SLACK + MOST_STEP * SPEED,
           "made the triangle jump when Right woke it. The time that it slept must not count");
}

// clang-format off
const Case challenge_09_cases[] = {
    {.name = "arrows", .from = 9, .challenge = "arrow-keys", .audience = COURSE_ONLY,
     .script = script_arrows, .driver = {.stepped_clock = true},
     .where = "Any keyboard.",
     .does = "Each arrow key is held until it repeats, and released. Then two are held together.",
     .should = "Move the triangle through its matrix for as long as a key is down, and leave it there."},
    {.name = "arrows-speed", .from = 9, .challenge = "arrow-keys", .audience = COURSE_ONLY,
     .script = script_arrows_speed, .driver = {.stepped_clock = true},
     .where = "Screens that are redrawn 30 or 144 times a second, and windows of any shape.",
     .does = "Each key is held in a wide window or a tall one, at one of those rates.",
     .should = "Move by the time that has passed, half a unit a second, before the projection applies."},
    {.name = "arrows-turned", .from = 9, .challenge = "arrow-keys", .audience = COURSE_ONLY,
     .script = script_arrows_turned, .driver = {.stepped_clock = true},
     .where = "Any keyboard.",
     .does = "The triangle is moved, turned with Space, and moved again.",
     .should = "Have the turn apply first, then the move, and then the projection."},
    {.name = "arrows-on-demand", .from = 9, .challenge = "arrow-keys", .audience = COURSE_ONLY,
     .script = script_arrows_on_demand, .needs = GLFW_WINDOW,
     .driver = {.stepped_clock = true}, .arguments = with_on_demand,
     .where = "Any laptop on its battery.",
     .does = "With --on-demand, keys are held and released. Then one is pressed after a long sleep.",
     .should = "Sleep only while nothing moves, and count only the time for which a key was down."},
    {0},
};
// clang-format on
