#include "wrong_vertices.h"

#include "../../shared/memory.h"
#include "common.h"
#include "text.h"

#include <math.h>
#include <stdio.h>

#define CORNERS 3
#define WIDEST 64 // stride that is tried, in steps of a float
#define LEAST_LEAD 0.04f
#define LEAST_AREA 0.01f
#define FARTHEST 2.0f

#define OF_BINDING "VkVertexInputBindingDescription."
#define OF_ATTRIBUTE "VkVertexInputAttributeDescription."

typedef struct {
    float of[CORNERS][4];
} Values;

// The changes of one member that would mend the layout.
typedef struct {
    const Vertices *vertices;
    const char *field; // NULL if there is none
    uint32_t item;
    bool ambiguous;
    char text[200];
} Repair;

static uint64_t start_of(const Attribute *attribute, uint32_t corner)
{
    return attribute->offset + (attribute->per_instance ? 0 : (uint64_t)corner * attribute->stride);
}

static uint64_t end_of(const Attribute *attribute, uint32_t corner)
{
    return start_of(attribute, corner) + vertex_format_size(attribute->format);
}

static const Attribute *one_past_end(const Vertices *vertices, const VertexLayout *layout)
{
    for (uint32_t i = 0; i < layout->count; i++)
        if (end_of(&layout->attributes[i], CORNERS - 1) > vertices->data[i].length)
            return &layout->attributes[i];
    return NULL;
}

// Corners may share an attribute's value, but two values may not share only some of their bytes.
static bool overlaps(const Attribute *a, const Attribute *b)
{
    for (uint32_t i = 0; a->binding == b->binding && i < CORNERS; i++)
        for (uint32_t j = 0; j < CORNERS; j++)
            if (start_of(a, i) < end_of(b, j) && start_of(b, j) < end_of(a, i) &&
                (a != b || start_of(a, i) != start_of(b, j)))
                return true;
    return false;
}

static const Attribute *one_overlapping(const VertexLayout *layout)
{
    for (uint32_t i = 0; i < layout->count; i++)
        for (uint32_t j = i; j < layout->count; j++)
            if (overlaps(&layout->attributes[i], &layout->attributes[j]))
                return &layout->attributes[i];
    return NULL;
}

static bool is_kept(const Attribute *attribute, const VertexBytes *data)
{
    const uint64_t end = end_of(attribute, CORNERS - 1);
    return end <= data->length && end <= KEPT_VERTEX_BYTES;
}

static bool is_unwritten(const Attribute *attribute, const VertexBytes *data)
{
    static const uint8_t filler[] = {UNWRITTEN_BYTE, UNWRITTEN_BYTE, UNWRITTEN_BYTE,
                                     UNWRITTEN_BYTE};
    for (uint32_t i = 0; is_kept(attribute, data) && i < CORNERS; i++)
        for (uint64_t at = start_of(attribute, i); at + 4 <= end_of(attribute, i); at += 4)
            if (memcmp(data->bytes + at, filler, sizeof filler) == 0)
                return true;
    return false;
}

// How many numbers each value has. 0 unless they are floats, or four bytes that stand for 0 to 1.
static uint32_t decode(const Attribute *attribute, const VertexBytes *data, Values *values)
{
    const VkFormat format = attribute->format;
    const bool is_bytes = format == VK_FORMAT_R8G8B8A8_UNORM;
    const bool is_floats = format == VK_FORMAT_R32_SFLOAT || format == VK_FORMAT_R32G32_SFLOAT ||
                           format == VK_FORMAT_R32G32B32_SFLOAT ||
                           format == VK_FORMAT_R32G32B32A32_SFLOAT;
    *values = (Values){0};
    if (!is_kept(attribute, data) || !(is_bytes || is_floats))
        return 0;
    for (uint32_t i = 0; i < CORNERS; i++) {
        const uint8_t *bytes = data->bytes + start_of(attribute, i);
        if (is_floats)
            memcpy(values->of[i], bytes, vertex_format_size(format));
        for (int j = 0; is_bytes && j < 4; j++)
            values->of[i][j] = (float)bytes[j] / 255;
    }
    return is_bytes ? 4 : vertex_format_size(format) / 4;
}

static bool are_corners(const Values *values)
{
    const float *a = values->of[0], *b = values->of[1], *c = values->of[2];
    for (uint32_t i = 0; i < CORNERS; i++)
        if (!(fabsf(values->of[i][0]) <= FARTHEST && fabsf(values->of[i][1]) <= FARTHEST))
            return false;
    return fabsf((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2 > LEAST_AREA;
}

static bool are_primaries(const Values *values)
{
    uint32_t leading = 0;
    for (uint32_t i = 0; i < CORNERS; i++)
        for (uint32_t j = 0; j < 3; j++) {
            const float *rgb = values->of[i];
            if (!(rgb[j] >= 0 && rgb[j] <= 1))
                return false;
            if (rgb[j] > rgb[(j + 1) % 3] + LEAST_LEAD && rgb[j] > rgb[(j + 2) % 3] + LEAST_LEAD)
                leading |= 1u << j;
        }
    return leading == 7;
}

static bool is_triangle(const Vertices *vertices, const VertexLayout *layout)
{
    uint32_t corners = 0, colors = 0; // a bit for each attribute that could be those
    for (uint32_t i = 0; i < layout->count; i++) {
        Values values;
        const Attribute *attribute = &layout->attributes[i];
        if (!decode(attribute, &vertices->data[i], &values) ||
            is_unwritten(attribute, &vertices->data[i]))
            continue;
        corners |= are_corners(&values) ? 1u << i : 0;
        colors |= are_primaries(&values) ? 1u << i : 0;
    }
    const uint32_t both = corners | colors;
    return corners && colors && (both & (both - 1)) && !one_overlapping(layout) &&
           !one_past_end(vertices, layout);
}

// True if this is the first change that works, and so is the one to describe.
static bool works(Repair *repair, const VertexLayout *layout, const char *field, uint32_t item)
{
    if (!is_triangle(repair->vertices, layout))
        return false;
    if (repair->field) {
        repair->ambiguous |= strcmp(repair->field, field) != 0 || repair->item != item;
        return false;
    }
    repair->field = field;
    repair->item = item;
    return true;
}

#define DESCRIBE(repair, ...) snprintf((repair)->text, sizeof((repair)->text), __VA_ARGS__)

static VertexLayout with_binding(VertexLayout layout, uint32_t binding, uint32_t stride,
                                 bool per_instance)
{
    for (Attribute *at = layout.attributes; at < layout.attributes + layout.count; at++)
        if (at->binding == binding) {
            at->stride = stride;
            at->per_instance = per_instance;
        }
    return layout;
}

static void try_binding(Repair *repair, const Attribute *own)
{
    const VertexLayout *given = &repair->vertices->layout;
    VertexLayout layout = with_binding(*given, own->binding, own->stride, false);
    if (own->per_instance && works(repair, &layout, OF_BINDING "inputRate", own->binding_index))
        DESCRIBE(repair, "Binding %u steps by instance, where its bytes have a value per vertex.",
                 own->binding);
    for (uint32_t stride = 4; stride <= WIDEST; stride += 4) {
        layout = with_binding(*given, own->binding, stride, own->per_instance);
        if (works(repair, &layout, OF_BINDING "stride", own->binding_index))
            DESCRIBE(repair, "The stride of binding %u is %u, where its bytes fit a stride of %u.",
                     own->binding, own->stride, stride);
    }
}

static void try_attribute(Repair *repair, uint32_t index)
{
    static const struct {
        VkFormat format;
        const char *name;
    } formats[] = {{VK_FORMAT_R32G32_SFLOAT, "two floats"},
                   {VK_FORMAT_R32G32B32_SFLOAT, "three floats"}};
    const Attribute *own = &repair->vertices->layout.attributes[index];
    VertexLayout layout = repair->vertices->layout;
    for (uint32_t offset = 0; offset < WIDEST; offset += 4) {
        layout.attributes[index].offset = offset;
        if (works(repair, &layout, OF_ATTRIBUTE "offset", index))
            DESCRIBE(repair,
                     "The offset of location %u is %u, where its bytes fit an offset of %u.",
                     own->location, own->offset, offset);
    }
    layout.attributes[index].offset = own->offset;
    for (uint32_t i = 0; i < COUNT_OF(formats); i++) {
        layout.attributes[index].format = formats[i].format;
        if (works(repair, &layout, OF_ATTRIBUTE "format", index))
            DESCRIBE(repair, "The format of location %u does not fit its bytes, which are %s.",
                     own->location, formats[i].name);
    }
}

static void try_swaps(Repair *repair)
{
    const Attribute *given = repair->vertices->layout.attributes;
    VertexLayout offsets = repair->vertices->layout, formats = offsets;
    for (uint32_t i = 0; i < 2; i++) {
        offsets.attributes[i].offset = given[1 - i].offset;
        formats.attributes[i].format = given[1 - i].format;
    }
    if (works(repair, &offsets, OF_ATTRIBUTE "offset", 0) ||
        works(repair, &formats, OF_ATTRIBUTE "format", 0))
        DESCRIBE(repair, "Each of the two attributes has the %s that fits the other.",
                 strchr(repair->field, '.') + 1);
}

static Repair find_repair(const Vertices *vertices)
{
    Repair repair = {.vertices = vertices};
    for (uint32_t i = 0; i < vertices->layout.count; i++) {
        try_binding(&repair, &vertices->layout.attributes[i]);
        try_attribute(&repair, i);
    }
    if (!repair.field && vertices->layout.count == 2)
        try_swaps(&repair);
    return repair;
}

static void point_to_repair(Finding *finding, const Repair *repair)
{
    const Vertices *vertices = repair->vertices;
    const bool of_binding = strncmp(repair->field, OF_BINDING, strlen(OF_BINDING)) == 0;
    if (vertices->layout.dynamic_stride && strcmp(repair->field, OF_BINDING "stride") == 0) {
        finding_point(finding, &vertices->bind, NULL, NULL);
        return;
    }
    finding_point(finding, &vertices->pipeline, "the pipeline gets the layout here", repair->field);
    if (finding->pointer_count == 0)
        return;
    Pointer *pointer = &finding->pointers[finding->pointer_count - 1];
    pointer->item = repair->item;
    pointer->items = of_binding ? vertices->layout.binding_count : vertices->layout.count;
}

static void append_values(char **text, const Attribute *attribute, const VertexBytes *data)
{
    Values values;
    const uint32_t count = decode(attribute, data, &values);
    if (count == 0)
        return;
    text_append(text, "Location %u gets", attribute->location);
    for (uint32_t i = 0; i < CORNERS; i++)
        for (uint32_t j = 0; j < count; j++)
            text_append(text, "%s%.3g%s", j == 0 ? " (" : ", ", values.of[i][j],
                        j == count - 1 ? ")" : "");
    text_append(text, ". ");
}

static void append_doubts(char **text, const Vertices *vertices)
{
    const VertexLayout *layout = &vertices->layout;
    for (uint32_t i = 0; i < layout->count; i++)
        if (is_unwritten(&layout->attributes[i], &vertices->data[i])) {
            text_append(text,
                        "Location %u reads bytes that nothing has written. Was all of the data "
                        "put into the mapping, and all of it copied?",
                        layout->attributes[i].location);
            return;
        }
    for (uint32_t i = 0; i < layout->count && i < 2; i++)
        append_values(text, &layout->attributes[i], &vertices->data[i]);
}

VerticesState vertices_examine(const Vertices *vertices, Finding *finding)
{
    const VertexLayout *layout = &vertices->layout;
    if (!vertices->readable || layout->count > MAX_ATTRIBUTES) {
        TEXT_STORE(finding->text, "The checker cannot read the vertices of such a draw, so it "
                                  "cannot tell whether their layout is right.");
        return VERTICES_UNREADABLE;
    }
    if (is_triangle(vertices, layout))
        return VERTICES_SOUND;

    const Attribute *outside = one_past_end(vertices, layout), *sharing = one_overlapping(layout);
    FREED char *text = text_format("%s", "");
    if (outside)
        text_append(&text, "Location %u is read from past the end of its buffer. ",
                    outside->location);
    else if (sharing)
        text_append(&text, "Location %u shares bytes with another value. ", sharing->location);
    const Repair repair = find_repair(vertices);
    if (repair.field && !repair.ambiguous) {
        text_append(&text, "%s", repair.text);
        point_to_repair(finding, &repair);
    } else {
        append_doubts(&text, vertices);
    }
    if (text_ends_with(text, " "))
        text[strlen(text) - 1] = '\0';
    TEXT_STORE(finding->text, text);
    return outside || sharing ? VERTICES_FLAWED : VERTICES_ODD;
}

bool vertices_read(const Vertices *vertices, uint32_t index, uint32_t corner, float value[4])
{
    Values values;
    const uint32_t count =
        decode(&vertices->layout.attributes[index], &vertices->data[index], &values);
    memcpy(value, values.of[corner], sizeof values.of[corner]);
    if (count < 4)
        value[3] = 1;
    return vertices->readable && count > 0;
}

bool vertices_hold(const Vertices *vertices, double x, double y, double slack)
{
    for (uint32_t i = 0; i < vertices->layout.count && i < MAX_ATTRIBUTES; i++) {
        Values values;
        const uint32_t count = decode(&vertices->layout.attributes[i], &vertices->data[i], &values);
        for (uint32_t j = 0; count >= 2 && j < CORNERS; j++)
            if (hypot(values.of[j][0] - x, values.of[j][1] - y) <= slack)
                return true;
    }
    return false;
}
