// Chapter 09: a triangle that keeps its shape, and turns.
#include "cases.h"

#include "../pictures/pose.h"
#include "../run/simulated_time.h"
#include "../shaders/explain.h"

#include <math.h>

#define SPEED_SLACK 0.05
#define DEGREES_SLACK 3.0 // a fixed time step may lag behind by this much
#define STILL_SLACK 1.5   // or make one more step
#define STILL_FRAMES 45
#define MOST_STRETCH 1.04
#define SIZE_SLACK 0.07
#define PLACE_SLACK 0.05
#define SLOW_RATE 30
#define FAST_RATE 144
#define LONG_SLEEP 2.0
#define MATRIX_ROLE "the matrix is passed here"

// Of the shader's three corners.
#define AREA 0.5
#define CENTRE_Y (1.0 / 6)

// Neither side is a multiple of the other, or a division of whole numbers would pass.
static const VkExtent2D square = {360, 360}, wide = {560, 320}, tall = {200, 480};

static bool by_matrix; // the triangle is taken to be where the pushed matrix puts it

static Pose pose_now(Run *run)
{
    return by_matrix ? pose_by_matrix(run) : latest_pose(run);
}

// A triangle in the wrong place is the shaders' doing if the script passes by the matrix alone.
static void judge(Run *run, void (*script)(Run *run))
{
    script(run);
    const Verdict *verdict = &run->verdict;
    if (verdict->status != FAILED || verdict->finding.kind != FOUND_WRONG_RESULT ||
        strcmp(verdict->finding.pointers[0].role, MATRIX_ROLE) != 0)
        return;
    shaders_suspect(run, SUSPECT_MATRIX);
    if (!shaders_may_depart_from_matrix(run))
        return;
    run_halt(run);
    Run again = ordinary_run(run);
    again.driver = run->driver;
    again.arguments = run->arguments;
    by_matrix = true;
    run_start(&again);
    script(&again);
    if (run_is_open(&again))
        shaders_suspect(run, SUSPECT_MATRIX_USE);
    run_stop(&again);
    by_matrix = false;
}

static void expect_of_matrix(Run *run)
{
    point_failures_at(run, "vkCmdPushConstants", NULL, MATRIX_ROLE);
}

static Pose whole_pose(Run *run)
{
    const Pose pose = pose_now(run);
    const VkExtent2D size = picture_latest(run->simulated).extent;
    expect_of_matrix(run);
    EXPECT(run, !pose.is_cut, "did not keep the whole triangle inside a window of %ux%u",
           size.width, size.height);
    return pose;
}

static void expect_in_place(Run *run, const Pose *pose, VkExtent2D size)
{
    const double scale = sqrt(pose->area / AREA);
    const Point red = {pose->corners[0].x - pose->centre.x, pose->corners[0].y - pose->centre.y};
    const double tilt = atan2(red.x, -red.y) * 180 / M_PI;
    EXPECT(run, fabs(scale - 1) <= SIZE_SLACK,
           "drew the triangle at %.0f%% of its size in a window of %ux%u, whose shorter side "
           "should span -1 to 1",
           100 * scale, size.width, size.height);
    EXPECT(run, fabs(tilt) <= DEGREES_SLACK,
           "drew the triangle turned by %.0f degrees, though it had not been started", tilt);
    EXPECT(run, hypot(pose->centre.x, pose->centre.y - CENTRE_Y) <= PLACE_SLACK,
           "did not keep (0, 0) in the middle of a window of %ux%u", size.width, size.height);
}

static void expect_shape_in(Run *run, VkExtent2D size, const Pose *in_square)
{
    resize_and_await(run, size);
    const Pose pose = whole_pose(run);
    const double stretch = motion_between(in_square, &pose).stretch;
    EXPECT(run, stretch <= MOST_STRETCH,
           "did not keep the triangle's shape in a window of %ux%u: it is stretched %.2f times, "
           "against a square window",
           size.width, size.height, stretch);
    if (is_stage(run, 9))
        expect_in_place(run, &pose, size);
}

static void try_shape(Run *run)
{
    await_ready(run);
    resize_and_await(run, square);
    const Pose in_square = whole_pose(run);
    expect_shape_in(run, wide, &in_square);
    expect_shape_in(run, tall, &in_square);
    expect_shape_in(run, square, &in_square);
}

// What it has turned by since a first pose, whole turns included.
typedef struct {
    Pose first, latest;
    double began, degrees;
} Turning;

static Turning begin_watching(Run *run)
{
    const Pose pose = pose_now(run);
    return (Turning){.first = pose, .latest = pose, .began = simulated_seconds(run)};
}

static double degrees_since(Run *run, Turning *turning)
{
    const Pose pose = pose_now(run);
    turning->degrees += motion_between(&turning->latest, &pose).degrees;
    turning->latest = pose;
    point_failures_at(run, NULL, NULL, NULL); // the clock and the keys have no call of their own
    return turning->degrees;
}

static double degrees_due(const Run *run, const Turning *turning)
{
    return (simulated_seconds(run) - turning->began) * DEGREES_PER_SECOND;
}

// The shape and the speed are looked at after each stretch of time.
static void expect_turning(Run *run, int stretches, double seconds, int rate)
{
    Turning turning = begin_watching(run);
    for (int i = 0; i < stretches && run_is_open(run); i++) {
        pass_time(run, seconds, rate);
        const double degrees = degrees_since(run, &turning), due = degrees_due(run, &turning);
        const double stretch = motion_between(&turning.first, &turning.latest).stretch;
        expect_of_matrix(run);
        EXPECT(run, stretch <= MOST_STRETCH,
               "did not keep the triangle's shape as it turned: it is stretched %.2f times",
               stretch);
        EXPECT(run, fabs(degrees - due) <= DEGREES_SLACK + SPEED_SLACK * due,
               "turned the triangle %.0f degrees %s in %.2f s, at %d frames a second. One "
               "clockwise turn in six seconds makes that %.0f.%s",
               fabs(degrees), degrees <= -1 ? "anticlockwise" : "clockwise",
               due / DEGREES_PER_SECOND, rate, due, clock_remark(run));
    }
}

static void expect_frames_not_to_count(Run *run)
{
    Turning still = begin_watching(run);
    await_frames(run, STILL_FRAMES);
    EXPECT(run, fabs(degrees_since(run, &still)) <= STILL_SLACK + degrees_due(run, &still),
           "turns the triangle by the frame: it went on turning while the clock stood still.%s",
           clock_remark(run));
}

static void try_turning(Run *run)
{
    await_ready(run);
    resize_and_await(run, wide);
    expect_frames_not_to_count(run);
    expect_turning(run, 2, 0.25, FAST_RATE);
    expect_turning(run, 13, 0.5, SLOW_RATE); // past a whole turn
}

static bool turns_now(Run *run)
{
    Turning turning = begin_watching(run);
    pass_time(run, 0.5, SLOW_RATE);
    return fabs(degrees_since(run, &turning)) > DEGREES_SLACK;
}

static void expect_to_have_started(Run *run)
{
    const bool turns = turns_now(run);
    expect_of_matrix(run);
    EXPECT(run, turns, "did not turn the triangle after Space was pressed.%s", clock_remark(run));
}

// The key stays down.
static void press_space_without_jump(Run *run, const char *what)
{
    Turning turning = begin_watching(run);
    const uint64_t before = run->simulated->clock.awake;
    send_key(run, KEY_SPACE, true);
    const double awake = (double)(run->simulated->clock.awake - before) / CLOCK_RATE;
    const double degrees = fabs(degrees_since(run, &turning));
    expect_frames_not_to_count(run);
    EXPECT(run, degrees <= DEGREES_SLACK + awake * DEGREES_PER_SECOND,
           "made the triangle jump when Space %s", what);
}

static void try_space_key(Run *run)
{
    await_ready(run);
    resize_and_await(run, square);
    EXPECT(run, !turns_now(run), "turned the triangle from the start, though --spin was not given");
    tap_key(run, KEY_J);
    EXPECT(run, !turns_now(run), "began to turn the triangle at a key other than Space");

    press_space_without_jump(run, "started it. The time at rest must not count");
    expect_to_have_started(run);
    send_key(run, KEY_SPACE, true);
    EXPECT(run, turns_now(run), "stopped the triangle when Space was only held, and so repeated");
    send_key(run, KEY_SPACE, false);
    EXPECT(run, turns_now(run), "stopped the triangle when Space was released");

    press_space_without_jump(run, "stopped it");
    send_key(run, KEY_SPACE, false);
    EXPECT(run, !turns_now(run), "did not stop the triangle when Space was pressed again");
    press_space_without_jump(run, "started it again. The time at rest must not count");
    EXPECT(run, turns_now(run), "did not start the triangle again at a third press of Space");
}

static void try_turning_on_demand(Run *run)
{
    await_ready(run);
    const Simulated *simulated = run->simulated;
    point_failures_at(run, NULL, NULL, NULL);
    EXPECT(run, simulated->event_waits > 0 || simulated->sleep_milliseconds > 0,
           "did not wait for an event while the triangle was at rest, though --on-demand was "
           "given");
    tap_key(run, KEY_SPACE);
    const unsigned waits = simulated->event_waits;
    expect_to_have_started(run);
    point_failures_at(run, NULL, NULL, NULL);
    EXPECT(run, simulated->event_waits == waits,
           "waits for an event between frames while the triangle turns, so it stands still under "
           "--on-demand");
    tap_key(run, KEY_SPACE);
    EXPECT(run, !turns_now(run), "did not stop the triangle when Space was pressed again");

    set_sleep_length(run, LONG_SLEEP);
    press_space_without_jump(run, "woke it. The time that it slept must not count");
}

static void script_shape(Run *run)
{
    judge(run, try_shape);
}

static void script_turning(Run *run)
{
    judge(run, try_turning);
}

static void script_space_key(Run *run)
{
    judge(run, try_space_key);
}

static void script_turning_on_demand(Run *run)
{
    judge(run, try_turning_on_demand);
}

// clang-format off
const Case transform_cases[] = {
    {.name = "shape", .from = 9, .audience = COURSE_ONLY, .script = script_shape,
     .driver = {.stepped_clock = true},
     .where = "Any window that is not square.",
     .does = "The window is made square, then wide, then tall.",
     .should = "Make the projection from the swapchain's extent in each frame, so that a unit is as "
               "many pixels across as down, and the shorter side spans -1 to 1."},
    {.name = "turning", .from = 9, .until = 9, .again = 11, .audience = COURSE_ONLY, .script = script_turning,
     .driver = {.stepped_clock = true}, .arguments = with_spin,
     .where = "Screens that are redrawn 30, 60 or 144 times a second.",
     .does = "With --spin, the clock stands still. Then it runs at 144 frames a second, and at 30.",
     .should = "Turn by the time that has passed, clockwise and once in six seconds. Turn first, "
               "and project afterwards."},
    {.name = "space-key", .from = 9, .until = 9, .again = 11, .audience = COURSE_ONLY, .script = script_space_key,
     .driver = {.stepped_clock = true},
     .where = "Any keyboard.",
     .does = "Another key is pressed, and then Space: held, released, and pressed twice more.",
     .should = "Start or stop at each GLFW_PRESS of Space, from where the triangle is."},
    {.name = "turning-on-demand", .from = 9, .until = 9, .again = 11, .audience = COURSE_ONLY,
     .script = script_turning_on_demand, .needs = GLFW_WINDOW,
     .driver = {.stepped_clock = true}, .arguments = with_on_demand,
     .where = "Any laptop on its battery.",
     .does = "With --on-demand, Space starts and stops the triangle, and starts it after a long sleep.",
     .should = "Sleep only while the triangle is at rest. Bring its angle up to date before a key "
               "changes its speed."},
    {0},
};
// clang-format on
