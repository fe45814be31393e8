#include "arguments.h"

#include "definition/course.h"
#include "list.h"
#include "text.h"

#include <getopt.h>
#include <stdlib.h>

const char usage[] =
    "usage: triangle-lab grade [--lab ID] [--json FILE [--require-score]] [FLAG...] "
    "FOLDER|ARCHIVE\n"
    "       triangle-lab hint|cause [--lab ID] [FLAG...] FOLDER\n"
    "       triangle-lab watch [--lab ID] [--then COMMAND] [FLAG...] FOLDER\n"
    "       triangle-lab build [--lab ID] --out FOLDER [FLAG...] FOLDER\n"
    "       triangle-lab class --lab ID --out FOLDER [FLAG...] FOLDER|ARCHIVE\n"
    "       triangle-lab vet   [--out FOLDER] [FLAG...] FILE.lab\n"
    "       triangle-lab submit [--out ZIP] [FLAG...] FOLDER\n"
    "       triangle-lab gradebook --out FOLDER [--column NAME] [--roster FILE]\n"
    "                    [--scale] [--replace] FILE\n"
    "       triangle-lab workspace|grader --lab ID [--without-reference] [FLAG...] FOLDER\n"
    "       triangle-lab next|progress [FLAG...] FOLDER\n"
    "       triangle-lab show --key KEY ID|FOLDER\n"
    "       triangle-lab list hunts|challenges\n"
    "       triangle-lab outline FILE\n"
    "  --course FOLDER  the course (default: the current folder)\n"
    "  --lab ID         04_swapchain, hunts/flicker, challenges/wireframe or your FILE.lab\n"
    "                   (default: from workspace.txt)\n"
    "  --json FILE      also write the marks in Gradescope's format\n"
    "  --require-score  that file has 0 if it is unclear what to mark, and is not written if the\n"
    "                   machine is at fault\n"
    "  --then COMMAND   for the shell, each time that watch has marked the folder\n"
    "  --out FOLDER     for a class's marks; build leaves the program in its marked/triangle\n"
    "  --key KEY        id, stage, challenge, arguments, libraries, next-libraries, todos, sheet\n"
    "                   or stand-in:FUNCTION\n"
    "  --column NAME    the gradebook's assignment, if it has several\n"
    "  --roster FILE    the members of Canvas's groups\n"
    "  --scale          scale the scores to the gradebook's maximum\n"
    "  --replace        replace grades that the gradebook has already\n"
    "  --timeout S, --jobs N  as for triangle-check (default: 10 and 2)\n"
    "  --deadline S     for all of one submission, which then gets no mark (default: 900)\n"
    "Exit status: 0 full marks (or the command's job done), 1 less, 2 could not do it.";

Arguments arguments_parse(int argc, char **argv)
{
    Arguments given = {.course = ".", .timeout = "10", .jobs = "2", .deadline = "900"};
    const struct {
        const char *name;
        int has_value;
        const char **value;
    } flags[] = {
        {"course", required_argument, &given.course},
        {"lab", required_argument, &given.lab},
        {"json", required_argument, &given.json},
        {"out", required_argument, &given.out},
        {"then", required_argument, &given.then},
        {"timeout", required_argument, &given.timeout},
        {"jobs", required_argument, &given.jobs},
        {"deadline", required_argument, &given.deadline},
        {"column", required_argument, &given.column},
        {"roster", required_argument, &given.roster},
        {"key", required_argument, &given.key},
        {"require-score", no_argument, &given.require_score},
        {"scale", no_argument, &given.scale},
        {"replace", no_argument, &given.replace},
        {"without-reference", no_argument, &given.without_reference},
    };
    struct option options[LENGTH_OF(flags) + 1] = {0};
    for (size_t i = 0; i < LENGTH_OF(flags); i++)
        options[i] = (struct option){flags[i].name, flags[i].has_value, NULL, (int)i};

    optind = 2;
    for (int flag; argc > 2 && (flag = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        if ((size_t)flag >= LENGTH_OF(flags))
            give_up("%s", usage);
        *flags[flag].value = optarg ? optarg : "";
    }
    if (optind != argc - 1)
        give_up("%s", usage);
    given.target = argv[optind];

    given.course = course_open(given.course);
    return given;
}

const char *required(const char *flag)
{
    if (!flag)
        give_up("%s", usage);
    return flag;
}
