// triangle-lab: marks lab submissions and gives hints. The make commands are its usual way in.
#include "files.h"
#include "gradebook.h"
#include "marks.h"
#include "own_lab.h"
#include "pack.h"
#include "submission.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char usage[] =
    "usage: triangle-lab grade [--lab ID] [--json FILE] [FLAG...] FOLDER|ARCHIVE\n"
    "       triangle-lab hint  [--lab ID] [FLAG...] FOLDER\n"
    "       triangle-lab watch [--lab ID] [--then COMMAND] [FLAG...] FOLDER\n"
    "       triangle-lab build [--lab ID] --out FOLDER [FLAG...] FOLDER\n"
    "       triangle-lab class --lab ID --out FOLDER [FLAG...] FOLDER|ARCHIVE\n"
    "       triangle-lab vet   [--out FOLDER] [FLAG...] FILE.lab\n"
    "       triangle-lab submit --out ZIP [FLAG...] FOLDER\n"
    "       triangle-lab gradebook --out FOLDER [--column NAME] [--scale] [--replace] FILE\n"
    "  --course FOLDER  the course (default: the current folder)\n"
    "  --lab ID         04_swapchain, hunts/flicker, challenges/wireframe or your FILE.lab\n"
    "                   (default: from workspace.txt)\n"
    "  --json FILE      also write the marks in Gradescope's format\n"
    "  --then COMMAND   for the shell, each time that watch has marked the folder\n"
    "  --out FOLDER     for a class's marks; build leaves the program in its marked/triangle\n"
    "  --column NAME    the gradebook's assignment, if it has several\n"
    "  --scale          scale the scores to the gradebook's maximum\n"
    "  --replace        replace grades that the gradebook has already\n"
    "  --timeout S, --jobs N  as for triangle-check (default: 10 and 2)\n"
    "Exit status: 0 full marks (or the command's job done), 1 less, 2 could not do it.";

enum { COURSE, LAB, JSON, OUT, THEN, TIMEOUT, JOBS, COLUMN, SCALE, REPLACE, FLAG_COUNT };

// Those from BUILD on need --out.
typedef enum { GRADE, HINT, WATCH, VET, BUILD, CLASS, SUBMIT, GRADEBOOK } Command;

// Returns the folder.
static const char *parse_flags(int argc, char **argv, const char **values)
{
    static const struct option flags[] = {
        {"course", required_argument, NULL, COURSE},
        {"lab", required_argument, NULL, LAB},
        {"json", required_argument, NULL, JSON},
        {"out", required_argument, NULL, OUT},
        {"then", required_argument, NULL, THEN},
        {"timeout", required_argument, NULL, TIMEOUT},
        {"jobs", required_argument, NULL, JOBS},
        {"column", required_argument, NULL, COLUMN},
        {"scale", no_argument, NULL, SCALE},
        {"replace", no_argument, NULL, REPLACE},
        {0},
    };
    optind = 2;
    for (int flag; argc > 2 && (flag = getopt_long(argc, argv, "", flags, NULL)) != -1;) {
        if (flag >= FLAG_COUNT)
            give_up("%s", usage);
        values[flag] = optarg ? optarg : "";
    }
    if (optind != argc - 1)
        give_up("%s", usage);
    return argv[optind];
}

static Command parse_command(const char *name, const char **values)
{
    static const char *const names[] = {"grade", "hint",  "watch",  "vet",
                                        "build", "class", "submit", "gradebook"};
    Command command = GRADE;
    while (command <= GRADEBOOK && strcmp(names[command], name) != 0)
        command++;
    if (command > GRADEBOOK || (command >= BUILD && !values[OUT]) ||
        (command == CLASS && !values[LAB]))
        give_up("%s", usage);
    return command;
}

// Sources without their workspace.txt are of format 1 if they have a file that only it had.
static int find_format(const char *folder)
{
    const Submission submission = submission_find(folder);
    int format = submission.root ? format_of_workspace(submission.root) : WORKSPACE_FORMAT;
    if (format == 0) {
        FREED char *sign = text_format("%s/loader.h", submission.sources);
        format = access(sign, F_OK) == 0 ? 1 : WORKSPACE_FORMAT;
    }
    submission_free(&submission);
    return format;
}

static int grade(Grader *grader, const char *folder, const char *json)
{
    static Marks marks;
    if (json)
        file_require_writable(json);
    trial_choose_checks(grader);
    marks_take(grader, folder, &marks);
    marks_print(&grader->lab, &marks);
    if (json)
        marks_write_json(json, &grader->lab, &marks);
    if (!marks.given)
        return EXIT_CANNOT;
    return marks.score == grader->lab.points ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int build(Grader *grader, const char *folder, const char *out)
{
    static Marks marks;
    FREED char *wanted = text_format("%s/marked", out);
    folder_make(wanted);
    FREED char *work = realpath(wanted, NULL);
    FREED char *sign = text_format("%s/compile.txt", wanted);
    if (!work || (access(sign, F_OK) != 0 && rmdir(work) != 0))
        give_up("%s has other files in it. Nothing was changed.", wanted);
    folder_make(work);
    file_write(sign, "", 0);

    trial_choose_checks(grader);
    marks_take_in(grader, folder, work, false, &marks);
    marks_print_compiler(&marks);
    if (!marks.given)
        return EXIT_CANNOT;
    return marks.built ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "--help") == 0)
        return puts(usage) < 0;
    const char *values[FLAG_COUNT] = {[COURSE] = ".", [TIMEOUT] = "10", [JOBS] = "2"};
    const char *folder = parse_flags(argc, argv, values);
    const Command command = parse_command(argv[1], values);
    if (command == GRADEBOOK)
        return fill_gradebook(folder, values[OUT],
                              (Filling){values[COLUMN], values[SCALE], values[REPLACE]});

    FREED char *course = realpath(values[COURSE], NULL);
    if (!course)
        give_up("there is no folder %s.", values[COURSE]);
    if (command == VET)
        return own_lab_vet(course, folder, values[OUT]);
    FREED char *id = values[LAB] ? text_format("%s", values[LAB]) : submission_lab(folder);
    const int format = command == HINT ? find_format(folder) : WORKSPACE_FORMAT;

    // The same source gets the same mark, whatever its owner has set for their own debugging.
    unsetenv("ASAN_OPTIONS");
    unsetenv("LSAN_OPTIONS");
    unsetenv("UBSAN_OPTIONS");
    static Grader grader;
    grader = (Grader){.course = course,
                      .lab = lab_load(course, id, format),
                      .timeout = values[TIMEOUT],
                      .jobs = values[JOBS]};
    grader.kit = kit_load(course, &grader.lab);
    if (command == CLASS)
        return mark_class(&grader, folder, values[OUT]);
    if (command == BUILD)
        return build(&grader, folder, values[OUT]);
    if (command == SUBMIT)
        return pack_workspace(&grader, folder, values[OUT]);
    if (command == WATCH)
        return watch_folder(&grader, folder, values[THEN]);
    return command == HINT ? give_hint(&grader, folder) : grade(&grader, folder, values[JSON]);
}
