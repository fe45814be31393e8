#include "place.h"

#include <stdlib.h>
#include <string.h>

#define LINE_WIDTH 100

static char *describe(const Position *position)
{
    return text_format("%s:%u%s%s", position->file, position->line,
                       position->function[0] ? " in " : "", position->function);
}

// Its index, or the count.
static unsigned find_line(const Places *places, const Position *position)
{
    unsigned index = 0;
    while (index < places->count && (places->list[index].at.line != position->line ||
                                     strcmp(places->list[index].at.file, position->file) != 0))
        index++;
    return index;
}

void places_put_last(Places *places, Place place)
{
    if (places->count < MAX_PLACES && find_line(places, &place.at) == places->count)
        places->list[places->count++] = place;
}

void places_put_first(Places *places, Place place)
{
    unsigned old = find_line(places, &place.at);
    if (old < places->count)
        place.caller = places->list[old].caller;
    else if (places->count < MAX_PLACES)
        places->count++;
    else
        old--;
    if (old > 0 && !places->list[0].role[0])
        TEXT_STORE(places->list[0].role, "it shows here");
    memmove(places->list + 1, places->list, old * sizeof place);
    places->list[0] = place;
}

char *places_format(const Places *places, int indent, int label_width)
{
    char *text = text_format("%s", "");
    const int margin = indent + label_width;
    if (places->count == 0 && places->why_none[0])
        text_append(&text, "%*s%-*s%s\n", indent, "", label_width, "at:", places->why_none);
    for (const Place *place = places->list; place < places->list + places->count; place++) {
        FREED char *where = describe(&place->at);
        FREED char *caller = describe(&place->caller);
        if (place->caller.line > 0)
            text_append(&where, ", from %s", caller);
        text_append(&text, "%*s%-*s%s\n", indent, "", label_width,
                    place == places->list ? "at:" : "and:", where);

        // The role goes beside the line's text where it fits.
        FREED char *quote = text_format("%5u | %s", place->at.line, place->text);
        const bool fits = (size_t)margin + strlen(quote) + strlen(place->role) + 6 <= LINE_WIDTH;
        if (place->text[0])
            text_append(&text, "%*s%s%s", margin, "", quote, place->role[0] && fits ? "" : "\n");
        if (place->role[0] && place->text[0] && fits)
            text_append(&text, "  <-- %s\n", place->role);
        else if (place->role[0])
            text_append(&text, "%*s      ^ %s\n", margin, "", place->role);
    }
    return text;
}

static void add_position(cJSON *item, const Position *position)
{
    cJSON_AddStringToObject(item, "file", position->file);
    cJSON_AddNumberToObject(item, "line", position->line);
    cJSON_AddStringToObject(item, "function", position->function);
}

void places_to_json(const Places *places, cJSON *parent)
{
    cJSON *list = cJSON_AddArrayToObject(parent, "locations");
    for (const Place *place = places->list; place < places->list + places->count; place++) {
        cJSON *item = cJSON_CreateObject();
        add_position(item, &place->at);
        cJSON_AddStringToObject(item, "text", place->text);
        cJSON_AddStringToObject(item, "role", place->role);
        if (place->caller.line > 0)
            add_position(cJSON_AddObjectToObject(item, "caller"), &place->caller);
        cJSON_AddItemToArray(list, item);
    }
    if (places->count == 0)
        cJSON_AddStringToObject(parent, "no_location", places->why_none);
    if (places->gave_up.line > 0)
        add_position(cJSON_AddObjectToObject(parent, "gave_up"), &places->gave_up);
}

static Position read_position(const cJSON *item)
{
    const cJSON *line = cJSON_GetObjectItemCaseSensitive(item, "line");
    Position position = {.line = cJSON_IsNumber(line) ? (unsigned)line->valueint : 0};
    TEXT_STORE(position.file, json_string(item, "file"));
    TEXT_STORE(position.function, json_string(item, "function"));
    return position;
}

Places places_from_json(const cJSON *parent)
{
    Places places = {.gave_up = read_position(cJSON_GetObjectItemCaseSensitive(parent, "gave_up"))};
    TEXT_STORE(places.why_none, json_string(parent, "no_location"));
    const cJSON *item;
    cJSON_ArrayForEach(item, cJSON_GetObjectItemCaseSensitive(parent, "locations"))
    {
        if (places.count == MAX_PLACES)
            break;
        Place *place = &places.list[places.count++];
        place->at = read_position(item);
        place->caller = read_position(cJSON_GetObjectItemCaseSensitive(item, "caller"));
        TEXT_STORE(place->text, json_string(item, "text"));
        TEXT_STORE(place->role, json_string(item, "role"));
    }
    return places;
}
