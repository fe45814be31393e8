#include "lab_editions.h"

#include "course.h"
#include "list.h"
#include "own_lab.h"

static const LabEdition *store(LabEditions *editions, int number, const Lab *lab)
{
    const char *course = edition_open(editions->course, number);
    const bool fits = lab->own || !editions->usual || !editions->usual->lab.own;
    editions->loaded[number - 1] = (LabEdition){number, course, *lab, kit_load(course, lab), fits};
    return &editions->loaded[number - 1];
}

LabEditions *lab_editions_of_id(const char *course, const char *id)
{
    LabEditions *editions = list_new(1, sizeof *editions);
    editions->course = course;
    const Lab lab = course_lab(course, id);
    editions->usual = store(editions, edition_of_course(course), &lab);
    return editions;
}

LabEditions *lab_editions_named(const char *course, const char *id_or_file)
{
    if (!is_own_lab(id_or_file))
        return lab_editions_of_id(course, id_or_file);
    LabEditions *editions = list_new(1, sizeof *editions);
    *editions = (LabEditions){.course = course, .own_path = id_or_file};
    const int number = own_lab_edition(course, id_or_file);
    Lab lab = own_lab_load(edition_open(course, number), id_or_file);
    own_lab_read_sheet(&lab, id_or_file);
    editions->usual = store(editions, number, &lab);
    return editions;
}

const LabEdition *lab_edition(LabEditions *editions, int number)
{
    LabEdition *edition = &editions->loaded[number - 1];
    if (edition->number)
        return edition;
    const char *course = edition_open(editions->course, number), *path = editions->own_path;
    const Lab *usual = &editions->usual->lab;
    if (!course || !course_has_lab(course, usual->id))
        return NULL;

    const bool is_whole = edition_facts(number)->is_marked_whole;
    const bool is_own = path && !is_whole && own_lab_misfits(course, path) == 0;
    Lab lab = is_own ? own_lab_read(course, path) : course_lab(course, usual->id);
    lab.sheet = is_own ? usual->sheet : NULL;
    store(editions, number, &lab);
    if (path && is_whole) { // its cases are all that counts
        edition->lab = *usual;
        edition->fits = true;
    }
    return edition;
}
