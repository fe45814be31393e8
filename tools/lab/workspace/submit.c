#include "submit.h"

#include "../code/todo.h"
#include "encoding.h"
#include "files.h"
#include "shell.h"
#include "student_files.h"

#include <stdlib.h>
#include <string.h>

#define ZIP "submission.zip"
#define LAST_SUM ".lab/submitted"

void submit_pack_whole_folders(const char *workspace, const char *zip)
{
    if (shell_run(NULL, "command -v zip >/dev/null", NULL) != 0)
        give_up("neither the checker nor zip is here, so nothing was packed.\nInstall zip (in "
                "MSYS2: pacman -S zip), or put src, workspace.txt and any shaders into a zip "
                "yourself.");
    Sources program = sources_read_program(workspace);
    if (!sources_find(&program, "src/main.c"))
        give_up("there is no src/main.c here, so nothing was packed.");
    if (shell_run(
            NULL,
            "cd \"$1\" && zip -qrDy \"$2\" workspace.txt src $([ ! -d shaders ] || echo shaders) "
            "-x '*/.*' '*/build/*' '*.o' '*.exe' '*.spv' '*.sha256'",
            workspace, zip, NULL) != 0)
        give_up("zip failed, so nothing was packed.");
    puts("The checker cannot be built here, so whole folders are packed. Their C and GLSL is "
         "marked:");
    shell_run(NULL, "zip -sf \"$1\" | grep '^  '", zip, NULL);
    sources_decode(&program);
    todos_print(&program);
    sources_free(&program);
}

// "" for a link, or what cannot be read.
static char *checksum_of(const char *path)
{
    char *sum;
    shell_run(&sum, "[ -f \"$1\" ] && [ ! -L \"$1\" ] && cksum <\"$1\"", path, NULL);
    return sum;
}

void submit_keep(const char *workspace, const char *zip)
{
    FREED char *path = text_format("%s/" ZIP, workspace);
    FREED char *sum_path = text_format("%s/" LAST_SUM, workspace);
    FREED char *last = text_file_read(sum_path, 1 << 10);
    FREED char *there = checksum_of(path);
    if (student_has(ZIP) && !(last && *there && strcmp(there, last) == 0)) {
        FREED char *kept = NULL;
        for (int number = 1; !kept || student_has(kept); number++) {
            free(kept);
            kept = text_format("submission-yours-%d.zip", number);
        }
        student_rename(ZIP, kept);
        printf("The " ZIP " that was here is not from \"make submit\". It is now %s.\n", kept);
    }
    size_t length;
    FREED char *bytes = stream_read(fopen(zip, "rb"), zip, &length);
    FREED char *sum = checksum_of(zip);
    student_write(ZIP, bytes, length);
    student_write(LAST_SUM, sum, strlen(sum));
    puts("Wrote " ZIP ". Hand that in; nothing has been sent.");
}
