#include "examine.h"

#include "common.h"
#include "srgb.h"

#include <math.h>

#define SLACK 0.02
#define LEAST_LEAD 0.2 // of a corner's own channel over the other two
#define RGB 3
#define ALPHA 3
#define PASS_COLOR_ON "Have the vertex shader pass each corner's own colour on, unchanged."

// Unlike a pure colour, this one changes when it is encoded.
static const double sample[RGB] = {0.6, 0.3, 0.1};

// Where the fragment shader reads its colour, or NONE.
static uint32_t color_location(const Inquiry *inquiry)
{
    const Spirv *spirv = &inquiry->fragment;
    uint32_t found = NONE, count = 0;
    for (uint32_t i = 0; i < MAX_LOCATIONS; i++)
        if (spirv_variable(spirv, STORAGE_INPUT, DECORATION_LOCATION, i)) {
            found = i;
            count++;
        }
    return count == 1 ? found : NONE;
}

static const char *pixel_name(const Inquiry *inquiry)
{
    return name_at(&inquiry->fragment, STORAGE_OUTPUT, 0);
}

static bool are_primaries(const Vector colors[CORNERS], Order order)
{
    uint32_t leading = 0;
    for (uint32_t i = 0; i < CORNERS; i++)
        for (uint32_t j = 0; j < RGB; j++) {
            const Scalar *rgb = colors[i].of;
            const double others = fmax(rgb[(j + 1) % RGB].value, rgb[(j + 2) % RGB].value);
            if (order == ANY_ORDER ? fmin(rgb[j].value, 1) > fmax(others, 0) + LEAST_LEAD
                                   : i == j && fabs(rgb[j].value - 1) < SLACK && others < SLACK)
                leading |= 1u << j;
        }
    return leading == 7;
}

// False if the checker cannot tell which output they are.
static bool corner_colors(const Inquiry *inquiry, const Corners *corners, Vector colors[CORNERS])
{
    const uint32_t location = color_location(inquiry);
    if (location == NONE || !all_returned(corners) || corners->of[0].outputs.sizes[location] < RGB)
        return false;
    for (uint32_t i = 0; i < CORNERS; i++)
        colors[i] = corners->of[i].outputs.at[location];
    return true;
}

bool gives_primaries(const Inquiry *inquiry, const Corners *corners, Order order)
{
    Vector colors[CORNERS];
    return corner_colors(inquiry, corners, colors) && are_primaries(colors, order);
}

static Outcome shade_sample(const Inquiry *inquiry, const ShaderStage *constants)
{
    Interface inputs = {0};
    const uint32_t location = color_location(inquiry);
    if (location != NONE) {
        inputs.sizes[location] = RGB;
        for (uint32_t i = 0; i < RGB; i++)
            inputs.at[location].of[i].value = sample[i];
    }
    return run_fragment_shader(inquiry, &inputs, constants);
}

static bool has_pixel(const Outcome *outcome)
{
    const Scalar *rgb = outcome->outputs.at[0].of;
    return outcome->ending == RETURNED && outcome->outputs.sizes[0] >= RGB &&
           !((rgb[0].from | rgb[1].from | rgb[2].from) & (FROM_NOTHING | FROM_UNPUSHED));
}

static double encoded(double light, int times)
{
    for (int i = 0; i < times; i++)
        light = srgb_clear_value(VK_FORMAT_B8G8R8A8_UNORM, (float)light, 0, 0).color.float32[0];
    return light;
}

// Which channel of the sample this is, encoded so many times. RGB if it is none.
static uint32_t channel_of(const Scalar *scalar, int times)
{
    uint32_t channel = 0;
    while (channel < RGB && !(fabs(scalar->value - encoded(sample[channel], times)) < SLACK))
        channel++;
    return channel;
}

// How many times the pixel is the sample encoded, or -1 if it is something else.
static int encodings_of(const Outcome *outcome)
{
    const Scalar *rgb = outcome->outputs.at[0].of;
    for (int times = 0; has_pixel(outcome) && times <= 2; times++)
        if (channel_of(&rgb[0], times) == 0 && channel_of(&rgb[1], times) == 1 &&
            channel_of(&rgb[2], times) == 2)
            return times;
    return -1;
}

static void say_pixel(Inquiry *inquiry, const Outcome *outcome, const char *remark)
{
    FREED char *pixel = vector_text(&outcome->outputs.at[0], RGB);
    say(inquiry, "Given the colour (%g, %g, %g), the fragment shader writes %s%s.", sample[0],
        sample[1], sample[2], pixel, remark);
}

// The first channel that is not the sample's own.
static void show_pixel(Inquiry *inquiry, const Outcome *outcome)
{
    const Scalar *rgb = outcome->outputs.at[0].of;
    uint32_t i = 0;
    while (i < RGB && (channel_of(&rgb[i], 0) == i || channel_of(&rgb[i], 1) == i))
        i++;
    Scalar wrong = rgb[i % RGB];
    if (encodings_of(outcome) > 0) // then a function that encodes has done its part well
        wrong.made.inner = wrong.made.outer;
    show_origin(inquiry, &inquiry->fragment, &wrong, pixel_name(inquiry));
}

static bool examine_pixel_exists(Inquiry *inquiry, const Outcome *outcome)
{
    const Spirv *spirv = &inquiry->fragment;
    if (examine_ending(inquiry, spirv, outcome))
        return true;
    if (outcome->ending != RETURNED)
        return false;
    if (spirv_variable(spirv, STORAGE_OUTPUT, DECORATION_LOCATION, 0))
        return outcome->outputs.sizes[0] >= RGB &&
               examine_output(inquiry, spirv, outcome, &outcome->outputs.at[0], RGB,
                              pixel_name(inquiry));
    say(inquiry, "The fragment shader has no output at location 0, which is the image's.");
    inquiry->should = "Declare the pixel as layout(location = 0) out vec4.";
    show_declaration(inquiry, spirv,
                     spirv_name(spirv, spirv_variable(spirv, STORAGE_OUTPUT, NONE, 0), NONE));
    return true;
}

static bool examine_flat(Inquiry *inquiry)
{
    const Spirv *spirv = &inquiry->fragment;
    const uint32_t location = color_location(inquiry);
    const uint32_t input = spirv_variable(spirv, STORAGE_INPUT, DECORATION_LOCATION, location);
    if (location == NONE || spirv_decoration(spirv, input, NONE, DECORATION_FLAT) == NONE)
        return false;
    say(inquiry, "The fragment shader's input is flat, so every pixel gets corner 0's colour.");
    inquiry->should = "Leave out \"flat\", so that the corners' colours are blended.";
    show_declaration(inquiry, spirv, spirv_name(spirv, input, NONE));
    return true;
}

static bool examine_corner_colors(Inquiry *inquiry, const Corners *corners, Order order)
{
    Vector colors[CORNERS];
    if (!corner_colors(inquiry, corners, colors))
        return false;
    const char *name = name_at(&inquiry->vertex, STORAGE_OUTPUT, color_location(inquiry));
    bool too_bright = false;
    for (uint32_t i = 0; i < CORNERS; i++) {
        if (examine_output(inquiry, &inquiry->vertex, &corners->of[i], &colors[i], RGB, name))
            return true;
        for (uint32_t j = 0; j < RGB; j++)
            too_bright |= colors[i].of[j].value > 1 + SLACK;
    }
    if (are_primaries(colors, order) && !too_bright)
        return false;
    FREED char *text = vectors_text(colors, RGB);
    say(inquiry,
        "The vertex shader gives the corners the colours %s, where red, green and blue "
        "are (1, 0, 0), (0, 1, 0) and (0, 0, 1).",
        text);
    inquiry->should = PASS_COLOR_ON;
    show_origins(inquiry, colors, RGB, name);
    return true;
}

bool examine_colors(Inquiry *inquiry, const Corners *corners, Order order)
{
    const Outcome outcome = shade_sample(inquiry, NULL);
    if (examine_corner_colors(inquiry, corners, order) || examine_pixel_exists(inquiry, &outcome) ||
        examine_flat(inquiry))
        return true;
    if (!has_pixel(&outcome) || encodings_of(&outcome) >= 0)
        return order == IN_ORDER && examine_encoding(inquiry);
    say_pixel(inquiry, &outcome, "");
    inquiry->should = "Have the fragment shader write the colour that it is given, with each "
                      "channel in its place.";
    show_pixel(inquiry, &outcome);
    return true;
}

bool examine_channels(Inquiry *inquiry)
{
    const Outcome outcome = shade_sample(inquiry, NULL);
    const Scalar *rgb = outcome.outputs.at[0].of;
    for (int times = 0; has_pixel(&outcome) && encodings_of(&outcome) < 0 && times <= 1; times++) {
        const uint32_t channels[RGB] = {channel_of(&rgb[0], times), channel_of(&rgb[1], times),
                                        channel_of(&rgb[2], times)};
        if (channels[0] == RGB || channels[1] == RGB || channels[2] == RGB)
            continue;
        FREED char *remark = text_format(", which is its .%c%c%c", "rgb"[channels[0]],
                                         "rgb"[channels[1]], "rgb"[channels[2]]);
        say_pixel(inquiry, &outcome, remark);
        inquiry->should = "Write red, green and blue in that order. The image's format puts them "
                          "where it wants them.";
        show_pixel(inquiry, &outcome);
        return true;
    }
    return false;
}

// One that puts them in order is taken to have been given them in another.
bool examine_corner_channels(Inquiry *inquiry)
{
    Vector colors[CORNERS];
    const Corners corners = run_vertex_shader(inquiry, NULL, AS_FETCHED);
    if (!corner_colors(inquiry, &corners, colors) || are_primaries(colors, IN_ORDER))
        return false;
    char order[RGB + 1] = "";
    for (uint32_t i = 0; i < RGB; i++)
        order[i] = "?rgba"[colors[0].of[i].first_lane % 5];
    if (!text_has_word("rbg grb gbr brg bgr", order))
        return false;
    FREED char *text = vectors_text(colors, RGB);
    say(inquiry, "The vertex shader passes on each colour's .%s, which gives %s.", order, text);
    inquiry->should = PASS_COLOR_ON;
    show_origins(inquiry, colors, RGB,
                 name_at(&inquiry->vertex, STORAGE_OUTPUT, color_location(inquiry)));
    return true;
}

bool examine_alpha(Inquiry *inquiry)
{
    const Spirv *spirv = &inquiry->fragment;
    const Outcome outcome = shade_sample(inquiry, NULL);
    const Vector *pixel = &outcome.outputs.at[0];
    if (!has_pixel(&outcome) || !(inquiry->drawing->pipeline.write_mask & VK_COLOR_COMPONENT_A_BIT))
        return false;
    if (outcome.outputs.sizes[0] == RGB) {
        say(inquiry, "The fragment shader's output is a vec3, so its alpha is undefined.");
        show_declaration(inquiry, spirv, pixel_name(inquiry));
    } else if (!examine_output(inquiry, spirv, &outcome, pixel, 4, pixel_name(inquiry))) {
        if (pixel->of[ALPHA].value >= 1 - SLACK / 10)
            return false;
        say(inquiry, "The fragment shader writes an alpha of %.3g.", pixel->of[ALPHA].value);
        show_origin(inquiry, spirv, &pixel->of[ALPHA], pixel_name(inquiry));
    }
    inquiry->should = "Give the pixel an alpha of 1. Where windows can be translucent, or blending "
                      "is on, what lies behind would show through.";
    return true;
}

// The shader does as its constant says, so the constant has the wrong value in some format.
static bool examine_switch(Inquiry *inquiry, uint32_t variable, uint32_t id, bool must_encode)
{
    const ShaderStage *stage = &inquiry->drawing->pipeline.shaders.fragment;
    const char *name = spirv_name(&inquiry->fragment, variable, NONE);
    const Constant *given = NULL;
    for (uint32_t i = 0; i < stage->constant_count && i < MAX_CONSTANTS; i++)
        given = stage->constants[i].id == id ? &stage->constants[i] : given;
    const Outcome outcome = shade_sample(inquiry, NULL);
    if (given && encodings_of(&outcome) == must_encode)
        return false;

    const char *field = "VkPipelineShaderStageCreateInfo.pSpecializationInfo";
    say(inquiry, "The fragment shader encodes sRGB if %s, its constant %u, is true.", name, id);
    if (given) {
        say(inquiry, "The pipeline sets that to %u, for %s.", given->value,
            format_name((VkFormat)inquiry->run->seen->format));
        field = "VkSpecializationInfo.pData";
    } else if (stage->constant_count > 0) {
        say(inquiry, "The pipeline sets constant %u instead.", stage->constants[0].id);
        field = "VkSpecializationMapEntry.constantID";
    } else {
        say(inquiry, "The pipeline gives the fragment stage no constants.");
    }
    inquiry->should = "Have the fragment stage's VkSpecializationInfo set that constant, to true "
                      "exactly when the format does not encode sRGB by itself.";
    if (!given && id != 0)
        show_declaration(inquiry, &inquiry->fragment, name);
    show_call(inquiry, &inquiry->drawing->pipeline.made, "the constants are passed here", field);
    show_declaration(inquiry, &inquiry->fragment, name);
    return true;
}

bool examine_encoding(Inquiry *inquiry)
{
    static const char *const remarks[] = {", which is not encoded", ", which is sRGB-encoded",
                                          ", which is sRGB-encoded twice"};
    const Spirv *spirv = &inquiry->fragment;
    const bool must_encode = !srgb_is_automatic((VkFormat)inquiry->run->seen->format);
    const uint32_t variable = spirv_only_switch(spirv);
    if (!variable)
        return false;
    ShaderStage constants = {
        .constant_count = 1,
        .constants = {{.id = spirv_decoration(spirv, variable, NONE, DECORATION_SPEC_ID)}}};
    for (int asked = 0; asked <= 1; asked++) {
        constants.constants[0].value = (uint32_t)asked;
        const Outcome outcome = shade_sample(inquiry, &constants);
        const int times = encodings_of(&outcome);
        if (times == asked)
            continue;
        if (!has_pixel(&outcome))
            return examine_pixel_exists(inquiry, &outcome);

        constants.constants[0].value = !asked;
        const Outcome other = shade_sample(inquiry, &constants);
        FREED char *remark =
            text_format("%s, when %s is %s", times < 0 ? "" : remarks[times],
                        spirv_name(spirv, variable, NONE), asked ? "true" : "false");
        say_pixel(inquiry, &outcome, remark);
        inquiry->should = "Encode the colour once when the constant is true. When it is false, "
                          "write the colour as it is, since the image encodes it.";
        if (times == !asked && encodings_of(&other) == asked)
            show_test(inquiry, spirv, &outcome, "this chooses the wrong way round");
        if (times == 0)
            show_step(inquiry, spirv, outcome.outputs.at[0].of[0].written, "this is what is kept");
        else
            show_pixel(inquiry, &outcome);
        show_test(inquiry, spirv, &outcome, "the constant is tested here");
        return true;
    }
    return examine_switch(inquiry, variable, constants.constants[0].id, must_encode);
}

bool examine_own_colors(Inquiry *inquiry)
{
    Vector colors[CORNERS];
    const Corners corners = run_vertex_shader(inquiry, NULL, ALL_THE_FIRST);
    if (!corner_colors(inquiry, &corners, colors) || !are_primaries(colors, ANY_ORDER))
        return false;
    FREED char *text = vectors_text(colors, RGB);
    say(inquiry, "With the same attributes for every vertex, the vertex shader still gives %s.",
        text);
    inquiry->should = "Have the vertex shader pass on the colour that is its input.";
    show_origin(inquiry, &inquiry->vertex, &colors[0].of[0],
                name_at(&inquiry->vertex, STORAGE_OUTPUT, color_location(inquiry)));
    return true;
}

bool examine_colors_as_corners(Inquiry *inquiry)
{
    Matrix matrix;
    Vector colors[CORNERS];
    const Corners corners = run_vertex_shader(inquiry, &identity, AS_FETCHED);
    bool same = pushed_matrix(inquiry, &matrix) && corner_colors(inquiry, &corners, colors) &&
                are_primaries(colors, ANY_ORDER);
    for (uint32_t i = 0; same && i < CORNERS; i++)
        same = corners.of[i].position.of[0].value == colors[i].of[0].value &&
               corners.of[i].position.of[1].value == colors[i].of[1].value;
    if (!same)
        return false;
    FREED char *text = vectors_text(colors, 2);
    say(inquiry, "The vertex shader puts the corners at %s, which are their own red and green.",
        text);
    inquiry->should = "Make " POSITION " from the input that holds the corner.";
    show_origin(inquiry, &inquiry->vertex, &corners.of[0].position.of[0], POSITION);
    return true;
}
