// Chapter 12: shaders that are saved while the program runs.
#include "cases.h"

#include "../run/shader_files.h"
#include "files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define TYPO "pixel.a = no_such_name;"
#define ODD_EXTENSION "GL_no_such_extension"

static void step_live_reload(Run *run)
{
    start_live(run, NULL);
    const size_t said = run->output_length;
    save_shaders((Glsl){.color = ALL_CYAN});
    await_color(run, ALL_CYAN, "a save of " FRAGMENT_FILE);
    save_shaders((Glsl){.color = ALL_CYAN, .vertex_color = ALL_MAGENTA});
    await_color(run, ALL_BLUE, "a save of " VERTEX_FILE);

    const unsigned pipelines = run->seen->pipelines;
    await_frames(run, 5);
    EXPECT(run, run->output_length > said, "did not say that it had loaded the new shaders");
    EXPECT(run, run->seen->pipelines == pipelines,
           "made new pipelines, though no file had changed");
}

static void save_color(Color color, Addition more)
{
    FREED char *text = fragment_text(color, more);
    save_file(FRAGMENT_FILE, text);
}

// In the same file, and then with this time stamp.
static void overwrite(const char *path, Color color, time_t stamp)
{
    FREED char *text = fragment_text(color, (Addition){0});
    file_write(path, text, strlen(text));
    const struct timespec times[] = {{.tv_sec = stamp}, {.tv_sec = stamp}};
    utimensat(AT_FDCWD, path, times, 0);
}

static void save_as_on_windows(Color color)
{
    FREED char *plain = fragment_text(color, (Addition){0});
    FREED char *crlf = text_replace(plain, "\n", "\r\n");
    FREED char *text = text_format("\xEF\xBB\xBF%s", crlf);
    save_file(FRAGMENT_FILE, text);
}

static void expect_picture_kept(Run *run, Color color, const char *when)
{
    await_frames(run, 5);
    EXPECT(run, shows_color(run, color), "did not keep its picture %s", when);
}

static void script_editor_saves(Run *run)
{
    start_live(run, NULL);
    FREED char *path = shader_path(FRAGMENT_FILE);
    save_color(ALL_RED, (Addition){0});
    await_color(run, ALL_RED, "a new file was renamed into place");

    const time_t now = time(NULL);
    file_write(path, "", 0);
    expect_picture_kept(run, ALL_RED, "while the file was empty");
    overwrite(path, ALL_GREEN, now);
    await_color(run, ALL_GREEN, "the file was emptied and then written");
    overwrite(path, ALL_BLUE, now);
    await_color(run, ALL_BLUE, "a save with the same size and time stamp as the last");
    overwrite(path, ALL_CYAN, now - 86400);
    await_color(run, ALL_CYAN, "a save with an older time stamp");

    save_as_on_windows(ALL_MAGENTA);
    await_color(run, ALL_MAGENTA, "a save with CRLF and a byte-order mark");
    unlink(path);
    expect_picture_kept(run, ALL_MAGENTA, "while the file was missing");
    save_color(ALL_WHITE, (Addition){0});
    await_color(run, ALL_WHITE, "the file had been missing for a moment");
}

static void script_include(Run *run)
{
    start_live(run, NULL);
    save_color(ALL_WHITE, (Addition){"#include \"tint.glsl\"", "pixel.rgb *= TINT;", NULL, NULL});
    expect_picture_kept(run, FIRST_COLOR, "while an included file was missing");
    save_file("tint.glsl", "#define TINT vec3(0, 1, 0)\n");
    await_color(run, ALL_GREEN, "the file that " FRAGMENT_FILE " includes was made");
    save_file("tint.glsl", "#define TINT vec3(0, 0, 1)\n");
    await_color(run, ALL_BLUE, "a save of an included file");
}

static void script_error(Run *run)
{
    start_live(run, NULL);
    const size_t before = run->output_length;
    expect_refused(run, (Glsl){.fragment.last = TYPO}, "no_such_name", "a shader with a mistake");
    FREED char *place = text_format(FRAGMENT_FILE ":%d:", LAST_FRAGMENT_LINE);
    EXPECT(run, strstr(run->output + before, place) && strstr(run->output + before, TYPO),
           "did not print the mistake's file, its line's number and that line's text");
    const size_t said = run->output_length;
    await_frames(run, 5);
    EXPECT(run, !strstr(run->output + said, "no_such_name"),
           "printed the same error again and again");
    expect_taken(run, (Glsl){0}, "the mended shader");

    expect_refused(run, (Glsl){.vertex.last = "absent();"}, VERTEX_FILE ":",
                   "a vertex shader with a mistake");
    expect_refused(run, (Glsl){.vertex.last = "absent();", .fragment.last = TYPO}, "no_such_name",
                   "two shaders with a mistake in each");
    expect_taken(run, (Glsl){0}, "the mended shaders");

    expect_taken(run, (Glsl){.fragment.top = "#extension " ODD_EXTENSION " : warn"},
                 "a shader with only a warning");
    await_frames(run, 5);
    EXPECT(run, strstr(run->output, ODD_EXTENSION),
           "did not print the warning about a shader that compiled");
}

static void script_broken_at_start(Run *run)
{
    start_watching(run, (Glsl){.color = ALL_RED, .fragment.last = TYPO}, NULL);
    expect_triangle(run);
    expect_taken(run, (Glsl){0}, "the mended shader");
    close_window(run);
}

static void script_no_glsl(Run *run)
{
    static char *const nowhere[] = {"--shaders", "/no/such/folder", NULL};
    run->arguments = nowhere;
    run_again(run, run->driver);
    await_ready(run);
    expect_triangle(run);
    EXPECT(run, strstr(run->output, VERTEX_FILE), "did not say that it has no " VERTEX_FILE);
    close_window(run);
}

static void script_layout(Run *run)
{
    static const char *const uniforms[][2] = {
        {"uniform Extra { vec4 x; } extra", "a uniform buffer"},
        {"readonly buffer Extra { vec4 x; } extra", "a storage buffer"},
        {"uniform sampler2D extra", "a sampled image"},
        {"writeonly uniform image2D extra", "a storage image"},
        {"uniform texture2D extra", "a texture"},
        {"uniform sampler extra", "a sampler"},
    };
    start_live(run, NULL);
    for (uint32_t i = 0; i < COUNT_OF(uniforms); i++) {
        FREED char *top =
            text_format("layout(binding = 0%s) %s;", i == 3 ? ", rgba8" : "", uniforms[i][0]);
        FREED char *what = text_format("a shader that declares %s", uniforms[i][1]);
        expect_refused(run, i % 2 ? (Glsl){.vertex.top = top} : (Glsl){.fragment.top = top}, "xtra",
                       what);
    }
    expect_refused(
        run,
        (Glsl){.vertex = {.replace = "mat4 matrix;", .with = "mat4 matrix, more; float last;"}},
        "132", "a vertex shader with 132 bytes of push constants");
    expect_refused(run,
                   (Glsl){.fragment = {.top = "layout(push_constant) uniform Push { vec3 own; };",
                                       .last = "pixel.a = own.z;"}},
                   "12", "a fragment shader with 12 bytes of push constants");
    expect_taken(run,
                 (Glsl){.vertex = {.replace = "mat4 matrix; };",
                                   .with = "float first; }; const float matrix = 1.0;"}},
                 "a vertex shader that reads only the first push constant");
}

static void script_inputs(Run *run)
{
    start_live(run, NULL);
    expect_refused(run, (Glsl){.vertex.top = "layout(location = 7) in vec2 extra;"}, "extra",
                   "a vertex shader with an input at location 7");
    expect_refused(run, (Glsl){.vertex = {.replace = "vec2 place", .with = "ivec2 place"}}, "place",
                   "a vertex shader that reads its position as integers");
    expect_refused(run, (Glsl){.vertex = {.replace = "vec3 paint", .with = "mat3 paint"}}, "paint",
                   "a vertex shader whose last input is a matrix");
    expect_taken(run, (Glsl){.vertex = {.replace = "vec2 place", .with = "vec4 place"}},
                 "a vertex shader that reads its position as a vec4");
    expect_taken(run, (Glsl){.vertex = {.replace = "vec3 paint", .with = "float paint"}},
                 "a vertex shader that reads one float of its colour");
}

static Glsl passing(const char *out, const char *in)
{
    return (Glsl){.vertex.top = out, .fragment.top = in};
}

static void script_stages(Run *run)
{
    start_live(run, NULL);
    expect_refused(run, (Glsl){.fragment = {.replace = "in vec4", .with = "in vec3"}}, "tint",
                   "a fragment shader whose only input has the wrong type");
    expect_refused(run, (Glsl){.vertex = {.replace = "0) out", .with = "200) out"}}, "coating",
                   "a vertex shader whose only output is at location 200");
    expect_refused(run, passing(NULL, "layout(location = 3) in vec4 extra;"), "extra",
                   "a fragment shader with an input that no output feeds");
    expect_refused(
        run, passing("layout(location = 3) out vec2 given;", "layout(location = 3) in vec3 extra;"),
        "extra", "shaders that pass a vec2 to a vec3");
    expect_refused(run,
                   passing("layout(location = 3) out float given;",
                           "layout(location = 3, component = 1) in float extra;"),
                   "extra", "shaders that pass component 0 of a location to component 1");
    expect_refused(run, passing("layout(location = 200) out vec4 extra;", NULL), "extra",
                   "a vertex shader with an output at location 200");
    expect_refused(run,
                   passing("layout(location = 3) out vec2 given;",
                           "in Extra { layout(location = 5) vec2 x; } extra;"),
                   "xtra", "a fragment shader with a block that no output feeds");
    expect_taken(run,
                 passing("layout(location = 5) out vec2 a; layout(location = 3) out float b;",
                         "layout(location = 3) in float c; layout(location = 5) in vec2 d;"),
                 "shaders that pass two more values, under other names and in another order");
}

static void script_unusable(Run *run)
{
    start_live(run, NULL);
    expect_refused(run, (Glsl){.fragment.last = "pixel.a = float(double(tint.a) / 3.0lf);"},
                   "Float64", "a shader that uses a double");
    expect_refused(run, passing(NULL, "layout(location = 1) out vec4 extra;"), "extra",
                   "a fragment shader with a second output");
    expect_refused(run, (Glsl){.fragment.last = "float all[5000]; pixel.a = all[1];"}, "5000",
                   "a shader with a huge array");
}

static void script_on_demand(Run *run)
{
    start_live(run, "--on-demand");
    await_rest(run);
    run->hands_off = true;
    expect_taken(run, (Glsl){0}, "a shader while it was idle");
    await_rest(run);

    run->hands_off = true;
    unsigned frames = run->simulated->frames;
    desktop_ask_to_redraw(&run->desktop);
    AWAIT(run, run->simulated->frames > frames, "draw when the window system asked it to");
    await_rest(run);

    // A window that shrinks has nothing exposed.
    run->hands_off = true;
    const VkExtent2D size = desktop_size(&run->desktop),
                     smaller = {size.width - 40, size.height - 40};
    desktop_resize(&run->desktop, smaller);
    await_size(run, smaller);
    frames = run->simulated->frames;
    desktop_key(&run->desktop, KEY_SPACE, true);
    desktop_key(&run->desktop, KEY_SPACE, false);
    AWAIT(run, run->simulated->frames > frames + 5, "start to turn when Space was pressed");
    desktop_key(&run->desktop, KEY_SPACE, true);
    desktop_key(&run->desktop, KEY_SPACE, false);
    await_rest(run);
    close_window(run);
}

static void refuse_a_pipeline(Run *run)
{
    Driver *driver = &run->harness.shared->orders.driver;
    snprintf(driver->failing_call, sizeof driver->failing_call, "vkCreateGraphicsPipelines");
    save_shaders((Glsl){.color = ALL_RED});
    AWAIT(run, run->simulated->troubled, "try to make a pipeline from a shader that was saved");
}

static void script_pipeline_refused(Run *run)
{
    start_live(run, NULL);
    refuse_a_pipeline(run);
    expect_picture_kept(run, FIRST_COLOR, "when the driver would not make the new pipeline");

    // The formats change once there has been trouble, and are asked for at the next rebuild.
    const unsigned pipelines = run->seen->pipelines;
    resize_and_await(run, (VkExtent2D){360, 320});
    EXPECT(run, run->seen->pipelines > pipelines, "made no pipeline for the surface's new format");
    expect_picture_kept(run, FIRST_COLOR, "when the surface's format changed");
    expect_taken(run, (Glsl){0}, "a shader after the driver had refused one");

    run->driver = (Driver){.any_call_fails = true};
    fail_one_call(run, "vkDeviceWaitIdle");
}

static void script_reload_leaks(Run *run)
{
    start_live(run, NULL);
    expect_taken(run, (Glsl){0}, "a shader");
    save_shaders((Glsl){.fragment.last = TYPO});
    await_frames(run, 5);
    save_shaders((Glsl){.vertex.last = TYPO});
    await_frames(run, 5);
    refuse_a_pipeline(run);
    expect_taken(run, (Glsl){0}, "a shader");
    close_window(run);
    const Finding *leak = finding_of_kind(run, FOUND_VALIDATION_LEAK);
    if (leak || (leak = finding_of_kind(run, FOUND_MEMORY_LEAK)))
        verdict_by_finding(run, leak);
}

static void script_names(Run *run)
{
    await_ready(run);
    point_failures_at(run, "vkSetDebugUtilsObjectNameEXT", NULL, NULL);
    EXPECT(run, run->seen->named_pipelines >= run->seen->pipelines,
           "did not give its pipeline a name");
}

// clang-format off
const Case live_shader_cases[] = {
    {.name = "live-reload", .from = 12, .audience = COURSE_STEP, .script = step_live_reload,
     .where = EVERYWHERE,
     .does = "Each of the two shaders is saved with another colour, in a folder named by --shaders.",
     .should = "Compile the GLSL at the start and after each change. Make a pipeline from it, and "
               "destroy the old one once no frame uses it."},
    {.name = "editor-saves", .from = 12, .audience = COURSE_ONLY, .script = script_editor_saves,
     .where = "Every editor has its own way, and git and cp -p have more.",
     .does = "A shader is renamed into place, emptied and written, saved with the same or an older "
             "time stamp, saved with CRLF and a byte-order mark, and missing for a moment.",
     .should = "Go by the path and the text. Keep the picture while the file is empty or missing."},
    {.name = "shader-include", .from = 12, .audience = COURSE_ONLY, .script = script_include,
     .where = "Any program with more than a few shaders.",
     .does = "A shader includes a file beside it, which is missing, then made, then changed.",
     .should = "Give the compiler the included file, and watch that too."},
    {.name = "shader-error", .from = 12, .audience = COURSE_ONLY, .script = script_error,
     .where = "At every typing mistake.",
     .does = "Each shader is saved with a mistake, and then both. Then they are mended, and one gets a warning.",
     .should = "Print the file, the line, its text and the message, once, for each shader. Keep the "
               "old picture, and take the next good save. Print warnings too."},
    {.name = "broken-at-start", .from = 12, .audience = COURSE_ONLY, .script = script_broken_at_start,
     .where = "The morning after an edit was left half done.",
     .does = "A shader has a mistake from the start, and is then mended.",
     .should = "Draw with the built-in SPIR-V until the GLSL is good."},
    {.name = "no-glsl", .from = 12, .audience = COURSE_ONLY, .script = script_no_glsl,
     .where = "A program that was installed, or sent to a friend.",
     .does = "--shaders names a folder that is not there.",
     .should = "Say so, and draw with the built-in SPIR-V."},
    {.name = "shader-layout", .from = 12, .audience = COURSE_ONLY, .script = script_layout,
     .where = "A shader that was pasted from another program.",
     .does = "Shaders are saved with each kind of descriptor, and with more or fewer push constants.",
     .should = "Refuse a descriptor by its name, and too many push constants by their size in bytes."},
    {.name = "shader-inputs", .from = 12, .audience = COURSE_ONLY, .script = script_inputs,
     .where = "A vertex shader that was written for another mesh.",
     .does = "Vertex shaders are saved with an input more, and with inputs of other types.",
     .should = "Refuse by name an input that has no attribute, or is not one to four floats."},
    {.name = "shader-stages", .from = 12, .audience = COURSE_ONLY, .script = script_stages,
     .where = "Between the saves of two shaders that change together.",
     .does = "Shaders are saved whose outputs and inputs differ in location, component or type.",
     .should = "Refuse by name an input that no output matches, and an output that is out of range."},
    {.name = "shader-needs", .from = 12, .audience = COURSE_ONLY, .script = script_unusable,
     .where = "Any device whose features were chosen before the shader was written.",
     .does = "Shaders are saved with a double, a second colour output and a huge array.",
     .should = "Refuse by name what the device, the image or the driver cannot take."},
    {.name = "reload-on-demand", .from = 12, .audience = COURSE_ONLY, .script = script_on_demand,
     .where = "A laptop, with the window beside the editor all day.",
     .does = "With --on-demand, a shader is saved with no event. Then come a request to redraw, a "
             "resize, Space and the close button.",
     .should = "Sleep while nothing changes, and draw for each of these."},
    {.name = "pipeline-refused", .from = 12, .audience = COURSE_ONLY, .script = script_pipeline_refused,
     .driver = {.any_call_fails = true, .formats_change = true},
     .where = "A driver whose own compiler fails on a valid shader.",
     .does = "vkCreateGraphicsPipelines fails for one save. Then the surface's format changes. In a second run, the wait fails.",
     .should = "Keep the old pipeline, and the shaders that it was made from."},
    {.name = "reload-leaks", .from = 12, .audience = COURSE_ONLY, .script = script_reload_leaks,
     .driver = {.any_call_fails = true}, .kinds = KIND(FOUND_MEMORY_LEAK), .explained_last = true,
     .where = "An afternoon of edits.",
     .does = "Good and bad shaders are saved, and it counts what is still alive at the end.",
     .should = "Release each pipeline and each of the compiler's results that is no longer used."},
    {.name = "object-names", .from = 12, .audience = COURSE_ONLY, .script = script_names,
     .arguments = without_validation,
     .where = "RenderDoc and other debuggers, which run with validation off too.",
     .does = "It notes the names that objects are given.",
     .should = "Name each pipeline with vkSetDebugUtilsObjectNameEXT."},
    {0},
};
// clang-format on
