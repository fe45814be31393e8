#include "kit.h"

#include "common.h"
#include "definition.h"
#include "files.h"
#include "job.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define KIT_SECONDS 120

static Sources read_part(const char *folder, const char *name)
{
    FREED char *path = text_format("%s/%s", folder, name);
    return sources_read(path);
}

static const Lab *read_format_1(const char *folder, const Lab *lab)
{
    FREED char *path = text_format("%s/format-1.txt", folder);
    if (lab->own || access(path, F_OK) != 0)
        return NULL;
    Lab *older = allocate(1, sizeof *older);
    *older = definition_read(path);
    older->id = lab->id;
    definition_spell(older);
    return older;
}

static Kit read_kit(const char *folder, const Lab *lab)
{
    return (Kit){read_part(folder, "starter"), read_part(folder, "reference"),
                 read_part(folder, "earlier"), read_format_1(folder, lab)};
}

// A grader that was copied out of the course has no stages, and carries its kit ready made.
Kit kit_load(const char *course, const Lab *lab)
{
    FREED char *carried = text_format("%s/labs/kit", course);
    if (is_folder(carried))
        return read_kit(carried, lab);

    FREED char *work = folder_make_temporary("triangle-lab");
    FREED char *definition = text_format("%s/definition.lab", work);
    FREED char *script = text_format("%s/tools/lab/scripts/kit.sh", course);
    file_write(definition, lab->text, strlen(lab->text));
    char *command[] = {"sh", script, (char *)course, lab->id, NULL};
    const int status = job_run(&(Job){command, work, "said.txt", KIT_SECONDS, 0, NULL});
    const Kit kit = read_kit(work, lab);
    FREED char *path = text_format("%s/said.txt", work);
    FREED char *said = file_read(path, 1 << 10, NULL);
    folder_remove(work);
    if (status != 0)
        give_up("the starter of %s cannot be made: %s", lab->id, said ? said : "");
    return kit;
}
