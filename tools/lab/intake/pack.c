#include "pack.h"

#include "../code/filenames.h"
#include "../code/todo.h"
#include "files.h"
#include "submission.h"
#include "zip.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void list_source(const Source *source, const Sources *starter)
{
    const char *handed_out = sources_text(starter, source->name);
    FREED char *name = text_clean(source->name, strlen(source->name));
    const bool is_same = handed_out && strcmp(handed_out, source->text) == 0;
    printf("  %s%s\n", name, is_same ? " (unchanged)" : "");
}

// The workspace's own build takes these, and marking does not.
static void warn_of_common(const char *course, const char *folder)
{
    FREED char *common = text_format("%s/common", folder);
    struct dirent **entries = NULL;
    const int count = scandir(common, &entries, NULL, alphasort);
    for (int i = 0; i < count; free(entries[i++])) {
        const char *name = entries[i]->d_name;
        FREED char *courses = text_format("%s/common/%s", course, name);
        FREED char *shown = text_clean(name, strlen(name));
        if (name[0] != '.' && name_is_c(name) && access(courses, F_OK) != 0)
            printf("%sNot packed: common/%s. Move it to src/, since marking uses the course's "
                   "common/.%s\n",
                   YELLOW, shown, RESET);
    }
    free(entries);
}

void pack_workspace(LabEditions *editions, const char *folder, const char *zip)
{
    FREED char *path = text_format("%s/workspace.txt", folder);
    size_t length = 0;
    FREED char *record = stream_read(fopen(path, "rb"), path, &length);
    Intake intake = submission_take(folder, editions);
    if (intake.problem)
        give_up("nothing was packed, since this could not be marked: %s", intake.problem);
    const Sources *sources = &intake.sources;
    Sources packed = {0};
    sources_put(&packed, &(Source){"workspace.txt", record, length});
    sources_put_all(&packed, sources, "");
    zip_write(zip, &packed);
    sources_free(&packed);

    printf("Packed for %s:\n  workspace.txt\n", editions->usual->lab.id);
    for (int i = 0; i < sources->count; i++)
        list_source(&sources->list[i], &lab_edition(editions, intake.edition)->kit.starter);
    fputs(intake.remarks ? intake.remarks : "", stdout);
    todos_print(sources);
    warn_of_common(editions->course, folder);
    intake_free(&intake);
}
