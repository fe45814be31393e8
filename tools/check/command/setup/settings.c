#include "settings.h"

#include "../../shared/hooks.h"
#include "common.h"
#include "processes.h"
#include "text.h"

#include <getopt.h>
#include <stdio.h>
#include <strings.h>

#define DEFAULT_TIMEOUT 10
#define MOST_DEFAULT_JOBS 4

static const char usage[] =
    "Runs a Vulkan program against simulated drivers, on a display of its own.\n\n"
    "  triangle-check [--stage N] [--only CASE,...] [--json FILE] -- PROGRAM [ARGS...]\n"
    "  triangle-check --list [--stage N | --challenge C]\n"
    "  triangle-check --prove                         only show that this machine can check\n"
    "  triangle-check --as CASE -- [gdb] PROGRAM      one driver, on your own display\n"
    "  triangle-check --screenshot FILE.png -- PROGRAM\n"
    "  triangle-check --timeline FILE.svg -- PROGRAM  the first frames and their signals\n\n"
    "  --stage N      judge it as stage N of the course, and check that the step was done\n"
    "  --challenge C  judge it as a stage with the change that this challenge asks for\n"
    "  --only CASES   run just these\n"
    "  --first CASES  of those that run, start with these\n"
    "  --ignore VUID  pass over this validation message, or kind of finding; may be given again\n"
    "  --json FILE    also write the results there\n"
    "  --stream FILE  write each case's result there as it comes, as a line of JSON\n"
    "  --logs FOLDER  keep every case's log there (default: failures only, in a new folder)\n"
    "  --jobs N       cases at once (default: one per core, at most 4)\n"
    "  --timeout S    seconds that the program may take over one step (default 10)\n"
    "  --proven       leave that test of the machine out, in a script that has just run --prove\n\n"
    "Exit status: 0 all pass, perhaps with advice, 1 a case failed, 2 could not check.\n";

bool is_challenge(const Settings *settings, const char *name)
{
    return settings->challenge && strcmp(settings->challenge, name) == 0;
}

static int parse_stage(const char *word)
{
    char *end;
    const long number = strtol(word, &end, 10);
    FREED char *all = NULL;
    for (int stage = 1; stage <= stage_count(); stage++) {
        const char *name = stage_name(stage);
        if ((number == stage && !*end) || !strcasecmp(word, name) || !strcasecmp(word, name + 3))
            return stage;
        text_append(&all, "\n  %s", name);
    }
    give_up("no stage is called '%s'. Give --stage the number or name of one of these:%s", word,
            all);
}

static int parse_number(const char *flag, const char *word, int most)
{
    char *end;
    const long number = strtol(word, &end, 10);
    if (*end || number < 1 || number > most)
        give_up("bad value '%s' for %s. Give a whole number from 1 to %d.", word, flag, most);
    return (int)number;
}

static void ignore(Settings *settings, const char *rule)
{
    if (!*rule || strlen(rule) >= RULE_NAME_SIZE || rule[strcspn(rule, " \t\r\n,[]")])
        give_up("bad value '%.200s' for --ignore. Give one rule's whole name, such as "
                "VUID-vkCmdDraw-None-02697, and repeat the flag for more.",
                rule);
    if (has_name(settings->ignored, settings->ignored_count, rule))
        return;
    if (settings->ignored_count == MAX_IGNORED)
        give_up("--ignore takes at most %d rules.", MAX_IGNORED);
    settings->ignored[settings->ignored_count++] = rule;
}

static void take_flag(Settings *settings, int flag, const char *typed)
{
    switch (flag) {
    case 's': settings->stage = parse_stage(optarg); break;
    case 'c': settings->challenge = optarg; break;
    case 'o': settings->only = optarg; break;
    case 'f': settings->first = optarg; break;
    case 'S': settings->json_lines = optarg; break;
    case 'j': settings->json = optarg; break;
    case 'a': settings->as = optarg; break;
    case 'p': settings->screenshot = optarg; break;
    case 't': settings->timeline = optarg; break;
    case 'g': settings->logs = optarg; break;
    case 'l': settings->list = true; break;
    case 'i': ignore(settings, optarg); break;
    case 'P': settings->test_machine = true; break;
    case 'N': settings->skip_self_test = true; break;
    case 'n': settings->jobs = parse_number("--jobs", optarg, MAX_JOBS); break;
    case 'w': settings->timeout = parse_number("--timeout", optarg, 3600); break;
    case 'h': fputs(usage, stdout); exit(EXIT_SUCCESS);
    case ':': give_up("%s needs a value. See --help.", typed);
    default: give_up("unknown flag '%s'.\n%s", typed, usage);
    }
}

Settings settings_parse(int argc, char **argv)
{
    static const struct option flags[] = {
        {"stage", required_argument, NULL, 's'},    {"challenge", required_argument, NULL, 'c'},
        {"only", required_argument, NULL, 'o'},     {"json", required_argument, NULL, 'j'},
        {"first", required_argument, NULL, 'f'},    {"stream", required_argument, NULL, 'S'},
        {"as", required_argument, NULL, 'a'},       {"screenshot", required_argument, NULL, 'p'},
        {"timeline", required_argument, NULL, 't'}, {"logs", required_argument, NULL, 'g'},
        {"jobs", required_argument, NULL, 'n'},     {"timeout", required_argument, NULL, 'w'},
        {"ignore", required_argument, NULL, 'i'},   {"prove", no_argument, NULL, 'P'},
        {"proven", no_argument, NULL, 'N'},         {"list", no_argument, NULL, 'l'},
        {"help", no_argument, NULL, 'h'},           {0},
    };
    Settings settings = {
        .jobs = core_count() < MOST_DEFAULT_JOBS ? core_count() : MOST_DEFAULT_JOBS,
        .timeout = DEFAULT_TIMEOUT,
        .own_name = argv[0],
    };
    for (int at = optind, flag; (flag = getopt_long(argc, argv, "+:h", flags, NULL)) != -1;
         at = optind)
        take_flag(&settings, flag, argv[at]);
    settings.program = argv + optind;

    const bool pictures = settings.screenshot || settings.timeline;
    if (!!settings.as + pictures + settings.list +
            (settings.only || settings.first || settings.json || settings.json_lines) >
        1)
        give_up("--list, --as, --screenshot/--timeline and --only/--json do not go together.");
    if (settings.test_machine && (settings.program[0] || settings.list || settings.skip_self_test))
        give_up("--prove takes no program, and goes with neither --list nor --proven.");
    if (!settings.list && !settings.test_machine && !settings.program[0])
        give_up("no program to check.\n%s", usage);
    return settings;
}
