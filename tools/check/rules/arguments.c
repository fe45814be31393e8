// Looks at what a call is given, before validation does. Only memory that a sanitizer knows to be
// bad is a finding. The rest are oddities, which validation or a crash has to confirm.
#include "rules.h"

#define MOST_ITEMS 256
#define MOST_LINKS 32

// Another program may pass structures in ways that struct_members.c does not know.
static bool looks_inside(void)
{
    return orders->in_course || has_sanitizer();
}

static bool judge_set(uint64_t value, const char *prefix, const char *field)
{
    if (!is_never_set(value))
        return true;
    if (!this_call.oddity.text[0]) {
        note_oddity((Clue){.field = field}, "%s%s was never set. " ASK_IF_SET, prefix, field);
        this_call.oddity.uninitialised = true;
    }
    return false;
}

void inspect_handle(const void *handle, const char *type, const char *field)
{
    LOCKED();
    const Object *object = judge_set((uintptr_t)handle, "", field) ? object_find(handle) : NULL;
    if (!object && handle && orders->in_course)
        note_oddity((Clue){.field = field},
                    "%s is no %s that the program has made. Is the variable or array that held it "
                    "still alive?",
                    field, type);
    if (!object || (!object->destroyed && strcmp(object->type, type) == 0))
        return;
    Clue clue = object->destroyed ? object_clue(handle) : (Clue){0};
    clue.field = field;
    if (object->destroyed)
        note_oddity(clue, "%s is a %s that has been destroyed.", field, object->type);
    else
        note_oddity(clue, "%s is a %s, where a %s is needed.", field, object->type, type);
}

// Whether the items may be read.
static bool judge_array(const void *items, size_t count, size_t size, const char *field)
{
    if (count > 0 && items && (uintptr_t)items < LOWEST_ADDRESS) {
        note_oddity((Clue){.field = field}, "%s is %p, which is a number and not an address.",
                    field, items);
        return false;
    }
    return count > 0 && judge_set(count, "The count of ", field) && items &&
           judge_set((uintptr_t)items, "", field) && count <= UINT32_MAX &&
           judge_memory(items, count * size, field);
}

void inspect_array(const void *items, size_t count, size_t size, const char *field)
{
    judge_array(items, count, size, field);
}

void inspect_handles(const void *handles, uint32_t count, const char *type, const char *field)
{
    if (looks_inside() && judge_array(handles, count, sizeof(void *), field))
        for (uint32_t i = 0; i < count && i < MOST_ITEMS; i++)
            inspect_handle(((const void *const *)handles)[i], type, field);
}

static bool inspect_struct(const char *parent, const Layout *layout);

static size_t count_of(const char *parent, const Member *member)
{
    const void *at = parent + member->count_offset;
    if (member->count_size == 0)
        return 1;
    return member->count_size == sizeof(uint32_t) ? *(const uint32_t *)at : *(const size_t *)at;
}

// These return false at a pointer that cannot be followed, since what comes later may depend on it.
static bool inspect_member(const char *parent, const Member *member)
{
    const char *value;
    memcpy(&value, parent + member->offset, sizeof value);
    const size_t count = count_of(parent, member);
    if (member->sort == HANDLE) {
        inspect_handle(value, member->type, member->name);
        return true;
    }
    const size_t size =
        member->sort == ARRAY ? member->item_size : (member->sort == STRING ? 1 : sizeof(char *));
    if (!judge_array(value, count, size, member->name))
        return count == 0 || !value;

    bool sound = true;
    for (size_t i = 0; sound && i < count && i < MOST_ITEMS; i++) {
        if (member->layout)
            sound = inspect_struct(value + i * size, member->layout);
        else if (member->type)
            inspect_handle(((const void *const *)value)[i], member->type, member->name);
        else if (member->sort == STRINGS)
            judge_array(((const char *const *)value)[i], 1, 1, member->name);
    }
    return sound;
}

static bool inspect_members(const char *parent, const Layout *layout)
{
    for (const Member *member = layout->members; member->name; member++)
        if ((!member->is_used || member->is_used(parent)) && !inspect_member(parent, member))
            return false;
    return true;
}

static bool inspect_chain(const VkBaseInStructure *link)
{
    for (int i = 0; i < MOST_LINKS && link->pNext; i++) {
        link = link->pNext;
        if (!judge_array(link, 1, sizeof *link, "pNext"))
            return false;
        if (link->sType == VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT)
            inspect_members((const char *)link, layout_named("VkValidationFeaturesEXT"));
    }
    return true;
}

static bool inspect_struct(const char *parent, const Layout *layout)
{
    return (!layout->chained || inspect_chain((const void *)parent)) &&
           inspect_members(parent, layout);
}

void inspect_structs(const void *structs, uint32_t count, const char *type, const char *field)
{
    const Layout *layout = looks_inside() ? layout_named(type) : NULL;
    if (layout && judge_array(structs, count, layout->size, field))
        for (uint32_t i = 0; i < count && i < MOST_ITEMS; i++)
            inspect_struct((const char *)structs + i * layout->size, layout);
}
