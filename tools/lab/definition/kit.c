#include "kit.h"

#include "course.h"
#include "files.h"
#include "starter.h"

static Sources read_part(const char *course, const char *part)
{
    FREED char *folder = text_format("%s/" COPY_KIT "/%s", course, part);
    Sources sources = sources_read_program(folder);
    sources_decode(&sources); // git or an editor may have changed a copy's line ends
    return sources;
}

Kit kit_load(const char *course, const Lab *lab)
{
    Kit kit = {0};
    FREED char *carried = text_format("%s/" COPY_KIT, course);
    if (is_folder(carried)) {
        kit.starter = read_part(course, "starter");
        kit.reference = read_part(course, "reference");
        kit.earlier = read_part(course, "earlier");
    } else {
        kit.starter = course_stage(course, lab->stage);
        sources_decode(&kit.starter);
        if (!lab->challenge)
            sources_put_all(&kit.reference, &kit.starter, "");
        if (!lab->challenge && lab->stage > 1)
            kit.earlier = course_stage(course, lab->stage - 1);
        sources_decode(&kit.earlier);
        starter_make(&kit.starter, course, lab, NULL);
    }
    return kit;
}

void kit_store(const Kit *kit, Sources *copy)
{
    sources_put_under(copy, &kit->starter, COPY_KIT "/starter/");
    sources_put_under(copy, &kit->reference, COPY_KIT "/reference/");
    sources_put_under(copy, &kit->earlier, COPY_KIT "/earlier/");
}
