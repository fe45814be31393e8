// Where each object was made, last used and destroyed.
#include "rules.h"

#include <search.h>
#include <stdio.h>

#define REMEMBERED_DEAD 256
#define NEAR_BYTES 64

static void *living;
static Object dead[REMEMBERED_DEAD];
static uint32_t dead_count;

const Object *object_find(const void *handle)
{
    const Object *object = table_find(&living, handle);
    for (uint32_t i = 1; handle && !object && i <= dead_count && i <= REMEMBERED_DEAD; i++)
        if (dead[(dead_count - i) % REMEMBERED_DEAD].handle == handle)
            object = &dead[(dead_count - i) % REMEMBERED_DEAD];
    return object;
}

typedef struct {
    uintptr_t address;
    const Object *nearest;
    uintptr_t distance;
} Search;

static void consider(const void *node, VISIT visit, void *data)
{
    (void)visit;
    Search *search = data;
    const Object *object = *(const Object *const *)node;
    const uintptr_t handle = (uintptr_t)object->handle;
    const uintptr_t distance =
        handle > search->address ? handle - search->address : search->address - handle;
    if (distance < search->distance)
        *search = (Search){search->address, object, distance};
}

const Object *object_near(const void *address)
{
    Search search = {.address = (uintptr_t)address, .distance = NEAR_BYTES};
    twalk_r(living, consider, &search);
    return search.nearest;
}

void object_allocated(const void *handle, const char *type, const void *pool)
{
    const Stack stack = stack_of_call();
    LOCKED();
    if (!handle)
        return;
    const Object *earlier = table_find(&living, handle); // which went in a way that is not followed
    if (earlier)
        pile_remove(earlier->pile);
    Pile *pile = pile_add(type, &stack);
    *(Object *)table_add(&living, handle, sizeof(Object)) =
        (Object){.handle = handle, .type = type, .made = stack, .pool = pool, .pile = pile};
}

void object_made(const void *handle, const char *type)
{
    object_allocated(handle, type, NULL);
}

void object_used(const void *handle, const char *use)
{
    LOCKED();
    Object *object = table_find(&living, handle);
    if (object) {
        object->used = stack_of_call();
        object->use = use;
    }
}

void object_destroyed(const void *handle)
{
    LOCKED();
    object_used(handle, "destroyed");
    Object *object = table_find(&living, handle);
    if (!object)
        return;
    object->destroyed = true;
    pile_remove(object->pile);
    dead[dead_count++ % REMEMBERED_DEAD] = *object;
    table_remove(&living, handle);
}

typedef struct {
    const void *pool;
    const void **handles; // NULL while they are only counted
    size_t count;
} Contents;

static void gather(const void *node, VISIT visit, void *data)
{
    Contents *contents = data;
    const Object *object = *(const Object *const *)node;
    if ((visit != postorder && visit != leaf) || object->pool != contents->pool)
        return;
    if (contents->handles)
        contents->handles[contents->count] = object->handle;
    contents->count++;
}

void pool_emptied(const void *pool)
{
    LOCKED();
    if (!pool)
        return;
    Contents contents = {.pool = pool};
    twalk_r(living, gather, &contents);
    contents = (Contents){.pool = pool, .handles = allocate(contents.count, sizeof(void *))};
    twalk_r(living, gather, &contents);
    for (size_t i = 0; i < contents.count; i++)
        object_destroyed(contents.handles[i]);
    free(contents.handles);
}

static Clue clue_about(const Object *object, const Stack *stack, const char *deed)
{
    static _Thread_local char role[ROLE_SIZE];
    snprintf(role, sizeof role, "the %s was %s here", object->type, deed);
    return (Clue){.other = stack, .role = role};
}

Clue object_origin(const void *handle)
{
    const Object *object = object_find(handle);
    return object ? clue_about(object, &object->made, "made") : (Clue){0};
}

Clue object_clue(const void *handle)
{
    const Object *object = object_find(handle);
    return object && object->use ? clue_about(object, &object->used, object->use)
                                 : object_origin(handle);
}
