#include "summary.h"

#include "files.h"
#include "list.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BANDS 4 // between nothing and full marks
#define BAR_WIDTH 40
#define MOST_CAUSES 5
#define MOST_SLIPS 2
#define EXAMPLE_SIZE 84

typedef struct {
    const Loss *example;
    int students, points;
    int last_student; // so that one who has it twice counts once
    int arrival;
} Cause;

typedef struct {
    Cause *list;
    int count;
} Causes;

static const char *plural(int count)
{
    return count == 1 ? "" : "s";
}

static int by_value(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

static void add_band(char **text, const int *scores, int count, int low, int high)
{
    int within = 0;
    for (int i = 0; i < count; i++)
        within += scores[i] >= low && scores[i] <= high;
    char bar[BAR_WIDTH + 2] = " ";
    const int length = count > BAR_WIDTH ? (within * BAR_WIDTH + count - 1) / count : within;
    memset(bar + 1, '#', (size_t)length);
    FREED char *range = low == high ? text_format("%d", low) : text_format("%d-%d", low, high);
    text_append(text, "%9s %4d%s\n", range, within, within > 0 ? bar : "");
}

static void add_spread(char **text, const Lab *lab, const Marks *const *marks, int count)
{
    int *scores = list_new((size_t)count, sizeof *scores);
    int given = 0;
    double sum = 0;
    for (int i = 0; i < count; i++)
        if (marks[i]->given)
            sum += scores[given++] = marks[i]->score;
    qsort(scores, (size_t)given, sizeof *scores, by_value);

    text_append(text, "%s: %d student%s, %d marked", lab->id, count, plural(count), given);
    if (given < count)
        text_append(text, ", %d with no mark (left out below)", count - given);
    text_append(text, "\n");
    if (given > 0) {
        const int middle_two = scores[(given - 1) / 2] + scores[given / 2];
        text_append(text, "Out of %d: mean %.1f, median %g, lowest %d, highest %d\n", lab->points,
                    sum / given, middle_two / 2.0, scores[0], scores[given - 1]);
        add_band(text, scores, given, lab->points, lab->points);
        for (int band = BANDS, high = lab->points - 1; high > 0; band--) {
            const int low = band > 1 ? ((band - 1) * lab->points + BANDS - 1) / BANDS : 1;
            if (low > high)
                continue;
            add_band(text, scores, given, low, high);
            high = low - 1;
        }
        add_band(text, scores, given, 0, 0);
    }
    free(scores);
}

// Never by the message, which holds numbers and handles.
static bool is_same_cause(const Loss *a, const Loss *b)
{
    const Failure *one = &a->failure, *other = &b->failure;
    if (strcmp(a->task, b->task) != 0 || a->how != b->how)
        return false;
    if (a->how != FAILS)
        return true;
    if (strcmp(one->diagnosis.kind, other->diagnosis.kind) != 0 ||
        strcmp(one->diagnosis.rule, other->diagnosis.rule) != 0)
        return false;
    return strcmp(one->name, other->name) == 0 ||
           (diagnosis_is_of_c(&one->diagnosis) && diagnosis_is_of_c(&other->diagnosis));
}

static void count_loss(Causes *causes, const Loss *loss, int student)
{
    Cause *cause = causes->list;
    while (cause < causes->list + causes->count && !is_same_cause(cause->example, loss))
        cause++;
    if (!cause->example)
        *cause = (Cause){.example = loss, .last_student = -1, .arrival = causes->count++};
    cause->students += cause->last_student != student;
    cause->last_student = student;
    cause->points += loss->points;
}

static int commonest_first(const void *a, const void *b)
{
    const Cause *one = a, *other = b;
    if (one->students != other->students)
        return other->students - one->students;
    return one->points != other->points ? other->points - one->points
                                        : one->arrival - other->arrival;
}

// Those that cost points, or else those that do not.
static Causes gather(const Marks *const *marks, int count, bool costly)
{
    size_t most = 0;
    for (int i = 0; i < count; i++)
        most += (size_t)marks[i]->loss_count;
    Causes causes = {.list = list_new(most, sizeof(Cause))};
    for (int i = 0; i < count; i++)
        for (int n = 0; marks[i]->given && n < marks[i]->loss_count; n++)
            if ((marks[i]->losses[n].points > 0) == costly)
                count_loss(&causes, &marks[i]->losses[n], i);
    qsort(causes.list, (size_t)causes.count, sizeof(Cause), commonest_first);
    return causes;
}

static void add_example(char **text, const char *message)
{
    char line[EXAMPLE_SIZE];
    TEXT_STORE(line, message);
    for (char *at = line; (at = strpbrk(at, "\n\t"));)
        *at = ' ';
    char *space = strlen(line) < strlen(message) ? strrchr(line, ' ') : NULL;
    if (space)
        *space = '\0';
    text_append(text, "%13s%s%s\n", "", line, strlen(line) < strlen(message) ? " ..." : "");
}

static void add_cause(char **text, const Cause *cause)
{
    const Loss *loss = cause->example;
    const Failure *failure = &loss->failure;
    text_append(text, "%5d %5d  %s: ", cause->students, cause->points,
                loss->task[0] ? loss->task : "the whole program");
    if (loss->how != FAILS)
        text_append(text, "%s", loss->how == UNWRITTEN ? "not written" : "does not compile");
    else if (diagnosis_is_of_c(&failure->diagnosis))
        text_append(text, "a mistake of C");
    else
        text_append(text, "fails %s", failure->name);
    text_append(text, failure->chapter[0] ? " (%s)\n" : "%s\n", failure->chapter);
    if (loss->how != UNWRITTEN && failure->diagnosis.message[0])
        add_example(text, failure->diagnosis.message);
}

static void add_causes(char **text, const char *heading, Causes causes, int most)
{
    if (causes.count > 0)
        text_append(text, "\n%s\n", heading);
    int other_points = 0;
    for (int i = 0; i < causes.count; i++)
        if (i < most)
            add_cause(text, &causes.list[i]);
        else
            other_points += causes.list[i].points;
    if (causes.count > most)
        text_append(text, "%11d  %d other cause%s, in the logs\n", other_points,
                    causes.count - most, plural(causes.count - most));
    free(causes.list);
}

void summary_write(const char *path, const Lab *lab, const Marks *const *marks, int count)
{
    FREED char *text = NULL;
    add_spread(&text, lab, marks, count);
    add_causes(&text, "Commonest causes: students, points lost, what, and one example",
               gather(marks, count, true), MOST_CAUSES);
    add_causes(&text, "From earlier labs, or otherwise at no cost here",
               gather(marks, count, false), MOST_SLIPS);
    file_write(path, text, strlen(text));
    fputs(text, stdout);
}
