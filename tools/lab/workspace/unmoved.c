#include "unmoved.h"

#include "student_files.h"

#include <string.h>

void unmoved_keep(const Move *move)
{
    Sources files = student_read(UNMOVED_FOLDER), base = student_read(BASE_FOLDER);
    const char *from = sources_text(&files, "from");
    if (files.count == 0 || (from && strcmp(from, move->suffix) != 0)) {
        sources_free(&files);
        files = sources_read_program(move->workspace);
        sources_put_under(&files, &base, "base/");
        sources_set(&files, "from", move->suffix);
        student_write_folder(UNMOVED_FOLDER, &files);
    }
    sources_free(&files);
    sources_free(&base);
}

static Sources program_in(const char *folder)
{
    Sources files = student_read(folder), program = {0};
    sources_put_all(&program, &files, "src/");
    sources_put_all(&program, &files, "shaders/");
    sources_free(&files);
    return program;
}

Sources unmoved_program(void)
{
    return program_in(UNMOVED_FOLDER);
}

Sources unmoved_base(void)
{
    return program_in(UNMOVED_FOLDER "/base");
}
