#include "trial_build.h"

#include "files.h"
#include "list.h"
#include "shell.h"

#include <string.h>

#define BUILD_BYTES (2 << 20)

Sources trial_program(const Move *move)
{
    Sources program = {0};
    sources_put_all(&program, &move->result, "shaders/");
    sources_put_all(&program, &move->fresh, "shaders/");
    sources_put_all(&program, &move->fresh, "src/");
    return program;
}

// A build that ran out of room says nothing of the code.
static void require_room(const Move *move)
{
    FREED char *path = text_format("%s/room-to-build", move->scratch);
    FREED char *zeros = list_new(BUILD_BYTES, 1);
    file_write(path, zeros, BUILD_BYTES);
    remove(path);
}

// Only the objects of common/ outlast a build.
bool trial_builds(const Move *move, const Sources *program, const char *c_file)
{
    FREED char *folder = text_format("%s/trial", move->scratch);
    if (!is_folder(folder))
        sources_write(&move->fresh, folder);
    sources_write_program(program, folder);
    FREED char *target = c_file ? text_format("build/%.*s.o", (int)strlen(c_file) - 2, c_file)
                                : text_format("triangle");
    const int status =
        shell_run(NULL,
                  "cd \"$1\" && rm -rf build/src build/shaders triangle && MAKEFLAGS='' make -j2 "
                  "-f Makefile CFLAGS=-Werror=implicit-function-declaration \"$2\" </dev/null "
                  ">/dev/null 2>&1",
                  folder, target, NULL);
    if (status != 0)
        require_room(move);
    return status == 0;
}

static bool add_if_it_builds(const Move *move, Sources *program, const Sources *files,
                             Sources *kept)
{
    Sources tried = {0};
    sources_put_all(&tried, program, "");
    sources_put_all(&tried, files, "");
    const bool builds = trial_builds(move, &tried, NULL);
    sources_free(&tried);
    if (builds) {
        sources_put_all(program, files, "");
        sources_put_all(kept, files, "");
    }
    return builds;
}

Sources trial_keep_what_builds(const Move *move, const Sources *files, Sources *kept)
{
    Sources program = trial_program(move);
    if (files->count == 0 || add_if_it_builds(move, &program, files, kept))
        return program;

    // One by one, and the headers first, since the others need them.
    for (int wants_c = 0; wants_c < 2; wants_c++)
        for (int i = 0; i < files->count; i++)
            if (source_is_c_file(&files->list[i]) == wants_c)
                add_if_it_builds(move, &program, &(Sources){&files->list[i], 1}, kept);
    return program;
}
