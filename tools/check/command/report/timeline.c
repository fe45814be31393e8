// Draws the first frames' calls as SVG: a row per call, and a lane per semaphore or fence.
#include "../modes.h"
#include "debug_info.h"
#include "files.h"

#include <string.h>

#define SHOWN_FRAMES 5
#define MAX_LANES 16
#define MOST_OF_NAME 14 // characters of a file's name and line that fit a lane
enum { LABEL_WIDTH = 210, LANE_WIDTH = 92, ROW_HEIGHT = 24, TOP = 78, LEGEND_HEIGHT = 40 };

typedef enum { SEMAPHORE, FENCE, TIMELINE } Kind;
static const char *const kind_names[] = {"semaphore", "fence", "timeline"};
static const char *const kind_colors[] = {"#1f6fd0", "#c2570c", "#7d3fc2"};

typedef struct {
    Kind kind;
    uint32_t number;
    const char *role;           // by what signals it
    uint64_t value[MAX_EVENTS]; // what each row signalled, plus 1; 0 if it did not
} Lane;

typedef struct {
    char *body;
    Lane lanes[MAX_LANES];
    int lane_count;
} Chart;

static int row_y(int row)
{
    return TOP + row * ROW_HEIGHT + ROW_HEIGHT / 2;
}

static int lane_x(int lane)
{
    return LABEL_WIDTH + lane * LANE_WIDTH + LANE_WIDTH / 2;
}

// -1 for no object, or if there is no room for it.
static int find_lane(Chart *chart, Kind kind, uint32_t number)
{
    for (int i = 0; i < chart->lane_count; i++)
        if (chart->lanes[i].kind == kind && chart->lanes[i].number == number)
            return i;
    if (number == 0 || chart->lane_count == MAX_LANES)
        return -1;
    chart->lanes[chart->lane_count] = (Lane){.kind = kind, .number = number};
    return chart->lane_count++;
}

static void draw_mark(Chart *chart, int lane, int row, bool filled, uint64_t value)
{
    const Kind kind = chart->lanes[lane].kind;
    text_append(&chart->body,
                "<circle cx='%d' cy='%d' r='5' fill='%s' stroke='%s' stroke-width='2'/>\n",
                lane_x(lane), row_y(row), filled ? kind_colors[kind] : "white", kind_colors[kind]);
    if (kind == TIMELINE)
        text_append(&chart->body, "<text x='%d' y='%d'>%llu</text>\n", lane_x(lane) + 14,
                    row_y(row) + 4, (unsigned long long)value);
}

static void draw_signal(Chart *chart, Kind kind, uint32_t number, int row, const Event *event)
{
    const int lane = find_lane(chart, kind, number);
    if (lane < 0)
        return;
    const uint64_t value = kind == SEMAPHORE ? 0 : event->value;
    const char *submitted = kind == SEMAPHORE ? "image drawn" : "frame finished";
    chart->lanes[lane].role = event->kind == EVENT_ACQUIRE ? "image acquired" : submitted;
    chart->lanes[lane].value[row] = value + 1;
    draw_mark(chart, lane, row, true, value);
}

static void draw_wait(Chart *chart, Kind kind, uint32_t number, int row, uint64_t value)
{
    const int lane = find_lane(chart, kind, number);
    if (lane < 0)
        return;
    int from = row - 1;
    while (from >= 0 && chart->lanes[lane].value[from] != value + 1)
        from--;

    // A timeline's signals overlap, so its lines bow out to stay apart.
    const int x = lane_x(lane), bow = kind == TIMELINE ? (value % 2 ? -30 : 30) : 0;
    if (from >= 0)
        text_append(&chart->body,
                    "<path d='M%d %dQ%d %d %d %d' fill='none' stroke='%s' stroke-width='3'/>\n", x,
                    row_y(from), x + bow, (row_y(from) + row_y(row)) / 2, x, row_y(row),
                    kind_colors[kind]);
    draw_mark(chart, lane, row, false, value);
}

static void draw_event(Chart *chart, const Event *event, int row)
{
    const Kind cpu = event->timeline ? TIMELINE : FENCE;
    FREED char *label = NULL;
    if (event->kind == EVENT_WAIT)
        label = text_format("CPU waits");
    else if (event->kind == EVENT_SUBMIT)
        label = text_format("submit");
    else
        label = text_format("%s image %u", event->kind == EVENT_ACQUIRE ? "acquire" : "present",
                            event->image);
    text_append(&chart->body, "<text x='90' y='%d'>%s</text>\n", row_y(row) + 4, label);

    draw_wait(chart, SEMAPHORE, event->waits, row, 0);
    draw_signal(chart, SEMAPHORE, event->signals, row, event);
    if (event->kind == EVENT_WAIT)
        draw_wait(chart, cpu, event->fence, row, event->value);
    else
        draw_signal(chart, cpu, event->fence, row, event);
}

// As "frames.c:29", safe in XML, and to be freed. "" without debug information.
static char *origin_of(const Lane *lane, const Shared *shared)
{
    const Stack *made = lane->kind == FENCE ? shared->seen.made_fence : shared->seen.made_semaphore;
    SourceFrame frame;
    if (lane->number >= MAX_NUMBERED ||
        debug_info_resolve(&shared->modules, &made[lane->number], &frame, 1) == 0)
        return text_format("%s", "");
    const char *slash = strrchr(frame.position.file, '/');
    char *origin = NULL;
    for (const char *at = slash ? slash + 1 : frame.position.file; *at; at++)
        text_append(&origin, strchr("<>&", *at) ? "&#%d;" : "%c", *at);
    text_append(&origin, ":%u", frame.position.line);
    return origin;
}

static void draw_lanes(char **svg, const Chart *chart, int rows, const Shared *shared)
{
    for (int i = 0; i < chart->lane_count; i++) {
        const Lane *lane = &chart->lanes[i];
        const int x = lane_x(i);
        FREED char *origin = origin_of(lane, shared);
        FREED char *squeeze =
            text_format(" textLength='%d' lengthAdjust='spacingAndGlyphs'", LANE_WIDTH - 6);
        text_append(svg,
                    "<path d='M%d %dV%d' stroke='#c8ccd2'/>\n"
                    "<g text-anchor='middle' font-size='11' fill='%s'>"
                    "<text x='%d' y='20'>%s</text>"
                    "<text x='%d' y='37' font-size='14' font-weight='bold'>%u</text>"
                    "<text x='%d' y='53'>%s</text>"
                    "<text x='%d' y='68' fill='#59606b'%s>%s</text></g>\n",
                    x, TOP, TOP + rows * ROW_HEIGHT, kind_colors[lane->kind], x,
                    kind_names[lane->kind], x, lane->number, x, lane->role ? lane->role : "", x,
                    strlen(origin) > MOST_OF_NAME ? squeeze : "", origin);
    }
}

void timeline_write(const char *path, const Shared *shared)
{
    const Seen *seen = &shared->seen;
    static Chart chart;
    FREED char *bands = text_format("%s", "");
    const int count = seen->event_count < MAX_EVENTS ? (int)seen->event_count : MAX_EVENTS;
    int rows = 0;
    for (int frame = 1, first = 0; rows < count && frame <= SHOWN_FRAMES; rows++) {
        draw_event(&chart, &seen->events[rows], rows);
        if (seen->events[rows].kind != EVENT_PRESENT)
            continue;
        text_append(&bands,
                    "<rect y='%d' width='100%%' height='%d' fill='%s'/><text x='14' y='%d' "
                    "font-weight='bold'>frame %d</text>\n",
                    TOP + first * ROW_HEIGHT, (rows + 1 - first) * ROW_HEIGHT,
                    frame % 2 ? "#eef1f5" : "white", row_y(first) + 4, frame);
        frame++;
        first = rows + 1;
    }

    const int width = LABEL_WIDTH + (chart.lane_count < 4 ? 4 : chart.lane_count) * LANE_WIDTH + 10;
    const int height = TOP + rows * ROW_HEIGHT + LEGEND_HEIGHT;
    FREED char *svg = text_format(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
        "font-family='sans-serif' font-size='14' fill='#1c2026'>\n"
        "<title>The first frames: each call, and what it waits on and signals</title>\n"
        "<rect width='100%%' height='100%%' fill='white'/>\n%s",
        width, height, width, height, bands);
    draw_lanes(&svg, &chart, rows, shared);
    text_append(&svg,
                "%s<text x='14' y='%d'>Calls in order, downwards. &#9679; will signal   &#9675; "
                "waits for</text>\n</svg>\n",
                chart.body ? chart.body : "", height - 14);
    file_write(path, svg, strlen(svg));
}
