#include "journal.h"

#include "../definition/record.h"
#include "student_files.h"
#include "text.h"

#include <stdio.h>
#include <string.h>

// Each file in WRITE and REMOVE goes once it is dealt with. WAS has what they expect to find.
#define WRITE "write/"
#define REMOVE "remove/"
#define WAS "was/"

static void add(Sources *journal, const char *part, const Source *file)
{
    if (file)
        sources_put_under(journal, &(Sources){(Source *)file, 1}, part);
}

void journal_apply(const Sources *before, const Sources *after, const char *report)
{
    Sources journal = {0};
    for (const Source *file = after->list; file < after->list + after->count; file++) {
        const Source *old = sources_find(before, file->name);
        if (!source_equals(file, old)) {
            add(&journal, WRITE, file);
            add(&journal, WAS, old);
        }
    }
    for (const Source *old = before->list; old < before->list + before->count; old++)
        if (!sources_find(after, old->name)) {
            add(&journal, REMOVE, &(Source){old->name, "", 0});
            add(&journal, WAS, old);
        }
    sources_set(&journal, "report", report ? report : "");
    student_write_folder(JOURNAL, &journal);
    sources_free(&journal);
    journal_finish();
}

// An editor may have saved the file since it was read.
static void keep_if_saved_since(const Sources *journal, const char *name, const Source *coming)
{
    FREED char *was = text_format(WAS "%s", name);
    Sources there = student_read_file(name);
    const Source *file = sources_find(&there, name);
    if (file && !text_starts_with(name, ".lab/") && !source_equals(file, coming) &&
        !source_equals(file, sources_find(journal, was))) {
        FREED char *copy = student_name_for_copy("meanwhile", file);
        student_write(copy, file->text, file->length);
        printf("  %s: was saved during the move. That version is kept as %s.\n", name, copy);
    }
    sources_free(&there);
}

void journal_finish(void)
{
    Sources journal = student_read(JOURNAL);
    for (const Source *entry = journal.list; entry < journal.list + journal.count; entry++) {
        const bool writes = text_starts_with(entry->name, WRITE);
        if (!writes && !text_starts_with(entry->name, REMOVE))
            continue;
        const char *name = strchr(entry->name, '/') + 1;
        FREED char *done = text_format(JOURNAL "/%s", entry->name);
        keep_if_saved_since(&journal, name, writes ? entry : NULL);
        if (writes)
            student_write(name, entry->text, entry->length);
        else
            student_remove(name);
        student_remove(done);
    }
    if (sources_find(&journal, "report"))
        fputs(sources_text(&journal, "report"), stdout);
    fflush(stdout);
    student_remove(JOURNAL);
    sources_free(&journal);
}
