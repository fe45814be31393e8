#include "last_marks.h"

#include "cache.h"

#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define FOLDER "vulkan-triangle/last-marks"
#define NAME "any student"

// Within the one that ../template/cache.sh uses, or NULL.
static char *users_cache(void)
{
    const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (cache && *cache == '/')
        return text_format("%s/" FOLDER, cache);
    return home && *home ? text_format("%s/.cache/" FOLDER, home) : NULL;
}

uint64_t last_marks_key(const Grader *grader, const char *folder)
{
    if (!is_folder(folder))
        return 0;
    Intake intake = submission_take(folder, grader->editions);
    const uint64_t key = cache_key(cache_grader_key(grader), &intake);
    intake_free(&intake);
    return key;
}

bool last_marks_read(uint64_t key, Marks *marks)
{
    FREED char *folder = users_cache();
    return key && folder && cache_read(folder, NAME, key, marks);
}

// In a process of its own, with which any failure ends.
void last_marks_write(uint64_t key, const Grader *grader, const char *folder, const Marks *marks)
{
    FREED char *cache = users_cache();
    if (!key || !cache || !marks->given || last_marks_key(grader, folder) != key)
        return;
    fflush(NULL);
    const pid_t writer = fork();
    if (writer == 0) {
        close(STDERR_FILENO);
        cache_write(cache, NAME, key, marks);
        _exit(EXIT_SUCCESS);
    }
    if (writer > 0)
        waitpid(writer, NULL, 0);
}
