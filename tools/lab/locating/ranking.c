// The order in which edits are tried. It decides how soon the line is found, and never whether an
// edit counts as mending it.
#include "edits.h"

#include "../code/digest.h"
#include "c_tokens.h"
#include "list.h"

#include <stdlib.h>
#include <string.h>

#define SMALL 4 // words, in an edit

typedef struct {
    const Edits *edits;
    char *said;                 // all that the diagnosis says
    double nearness[MAX_WORDS]; // of each of the student's words to where the fault shows
} Evidence;

bool is_warned_of(const char *warnings, const char *file, unsigned line)
{
    FREED char *position = text_format("%s:%u:", file, line);
    return strstr(warnings, position) != NULL;
}

static void raise_nearness(Evidence *evidence, Range range, double nearness)
{
    for (int i = range.first; i < range.end; i++)
        evidence->nearness[i] = nearness > evidence->nearness[i] ? nearness : evidence->nearness[i];
}

// The lines where it shows or that declare a variable which it quotes, and then each statement
// that has a variable in common with those.
static void find_nearness(Evidence *evidence, const Places *places, const char *warnings,
                          const char *file)
{
    const Code *code = evidence->edits->student;
    for (int i = 0; i < code->word_count; i++) {
        const unsigned line = line_of_word(code, i);
        bool shows = strcmp(places->gave_up.file, file) == 0 && places->gave_up.line == line;
        shows |= is_warned_of(warnings, file, line);
        for (const Place *place = places->list; place < places->list + places->count; place++)
            shows |= strcmp(place->at.file, file) == 0 && place->at.line == line;
        if (shows) {
            raise_nearness(evidence, code->statements[statement_at(code, i)].head, 0.4);
            raise_nearness(evidence, (Range){i, i + 1}, 0.6);
        }
    }
    for (const Variable *variable = code->variables;
         variable < code->variables + code->variable_count; variable++) {
        FREED char *quoted = text_format("'%s'", variable->name);
        if (strstr(evidence->said, quoted))
            raise_nearness(evidence, code->statements[statement_at(code, variable->word)].head,
                           1.2);
    }
    for (int i = 0; i < code->word_count; i++) {
        const Variable *variable = evidence->nearness[i] >= 0.4 ? variable_at(code, i) : NULL;
        for (int n = 0; variable && !variable->parameter[0] && n < i; n++)
            if (variable_at(code, n) == variable)
                raise_nearness(evidence, code->statements[statement_at(code, n)].head, 0.3);
    }
}

static bool is_telling(const Code *code, const char *word)
{
    return strlen(word) > 3 && word_is_name(word) && !variable_named(code, word) &&
           !text_has_word("const return uint32_t size_t", word);
}

static double at_most(double most, double value)
{
    return value < most ? value : most;
}

// An edit gains by each name that it brings nearer to the reference's use of it, and by each that
// the diagnosis mentions.
static double score_of_words(const Evidence *evidence, const Edit *edit)
{
    const Code *student = evidence->edits->student, *reference = evidence->edits->reference;
    FREED char *added = text_format("%s", " ");
    FREED char *removed = text_format("%s", " ");
    for (const Change *change = edit->changes; change < edit->changes + edit->change_count;
         change++) {
        FREED char *old = code_text(student, change->words);
        FREED char *before = tokens_normalised(old, 0, strlen(old));
        FREED char *after = tokens_normalised(change->text, 0, strlen(change->text));
        text_append(&removed, "%s", before);
        text_append(&added, "%s", after);
    }
    double gain = 0, loss = 0, mentioned = 0;
    for (int side = 0; side < 2; side++) {
        const char *text = side ? added : removed, *other = side ? removed : added;
        for (Word word = word_after(text, 0); word.text[0];
             word = word_after(text, word.span.end)) {
            if (!is_telling(student, word.text) || !is_telling(reference, word.text))
                continue;
            const int has = count_word(student, code_range(student), word.text);
            const int wants = count_word(reference, code_range(reference), word.text);
            const bool is_kept = text_has_word(other, word.text);
            mentioned += strstr(evidence->said, word.text) ? (is_kept ? 0.15 : 0.35) : 0;
            if (is_kept)
                continue;
            if (side ? has < wants : has > wants)
                gain += (side ? has : wants) == 0 ? 0.35 : 0.15;
            else
                loss += 0.2;
        }
    }
    return at_most(0.8, gain) - at_most(0.8, loss) + at_most(0.6, mentioned);
}

static double score_of_place(const Evidence *evidence, const Edit *edit)
{
    const Code *code = evidence->edits->student;
    const int word = edit->blamed[0].word < code->word_count ? edit->blamed[0].word : 0;
    bool is_named = false;
    for (const Value *value = code->values; value < code->values + code->value_count; value++)
        is_named |= value->group[0] && value->target <= word && word < value->words.end &&
                    strstr(evidence->said, value->role + 1);
    return evidence->nearness[word] + 0.4 * is_named;
}

// An edit that does without a variable's last use may only go round the lines that are at fault. So
// it is tried late, and blames those too.
static void consider_bypass(const Code *code, Edit *edit)
{
    const Change *change = &edit->changes[0];
    FREED char *kept = tokens_normalised(change->text, 0, strlen(change->text));
    for (int i = change->words.first; edit->change_count == 1 && i < change->words.end; i++) {
        const Variable *variable = variable_at(code, i);
        if (!variable || variable->parameter[0] || text_has_word(kept, variable->name) ||
            count_word(code, (Range){i + 1, code->word_count}, variable->name) > 0)
            continue;
        int assignments = 0;
        for (int n = code->value_count - 1; n >= 0; n--)
            if ((value_is_assigned_to(&code->values[n], variable) ||
                 (code->values[n].opening < 0 &&
                  strcmp(code->values[n].group, variable->name) == 0)) &&
                code->values[n].words.end <= i) {
                assignments++;
                edit_blame(edit, code->values[n].target, "%s gets its value here", variable->name);
            }
        edit->size += assignments > 0 ? SMALL : 0;
        edit->score -= at_most(1.5, 0.1 + 0.7 * (assignments - 1)) * (assignments > 0);
        return;
    }
}

// A move counts as small, since it blames no words.
static int size_of(const Code *student, const Edit *edit)
{
    FREED char *added = text_format("%s", "");
    FREED char *removed = text_format("%s", "");
    for (const Change *change = edit->changes; change < edit->changes + edit->change_count;
         change++) {
        FREED char *old = code_text(student, change->words);
        text_append(&removed, " %s", old);
        text_append(&added, " %s", change->text);
    }
    Code *before = code_read(removed, &(Span){0, strlen(removed)}, 1);
    Code *after = code_read(added, &(Span){0, strlen(added)}, 1);
    int size = 0;
    for (int side = 0; side < 2; side++) {
        const Code *one = side ? before : after, *other = side ? after : before;
        for (int i = 0; one && i < one->word_count; i++)
            size += !word_is(one, i, "( ) { } ; . ->") &&
                    count_word(one, (Range){0, i}, word_at(one, i)) >=
                        (other ? count_word(other, code_range(other), word_at(one, i)) : 0);
    }
    free(before);
    free(after);
    return size;
}

// The same slip may have been made more than once.
static void add_repeats(Edits *edits)
{
    const Code *code = edits->student;
    for (int i = 0, count = edits->count; i < count && i + 1 < edits->count; i++) {
        const Edit once = edits->list[i];
        const Range words = once.changes[0].words;
        const int length = words.end - words.first;
        if (once.change_count != 1 || length == 0 || once.score < 0.5 ||
            (length == 1 && !is_telling(code, word_at(code, words.first))))
            continue;
        Edit *edit = NULL;
        for (int at = 0; at + length <= code->word_count; at++) {
            if (at == words.first || !means_same(code, words, code, (Range){at, at + length}))
                continue;
            if (!edit) {
                edit = edit_new(edits, once.score - 0.2, true);
                edit_replace(edits, edit, words, once.changes[0].text);
            }
            edit_replace(edits, edit, (Range){at, at + length}, once.changes[0].text);
        }
    }
}

// Its words once it is edited, between spaces.
static char *words_after(const Code *code, const Edit *edit)
{
    char *words = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&words, &size);
    const Change *change = edit->changes, *end = change + edit->change_count;
    for (int i = 0; stream && (i < code->word_count || change < end);) {
        if (change == end || change->words.first > i) {
            fprintf(stream, " %s", word_at(code, i++));
            continue;
        }
        for (Word word = word_after(change->text, 0); word.text[0];
             word = word_after(change->text, word.span.end))
            fprintf(stream, " %s", word.text);
        i = change++->words.end;
    }
    if (!stream || fclose(stream) != 0)
        give_up("out of memory");
    return words;
}

static int by_score(const void *one, const void *other)
{
    const Edit *a = one, *b = other;
    if (a->score != b->score)
        return a->score < b->score ? 1 : -1;
    return a->blamed[0].word - b->blamed[0].word;
}

// Of edits with the same outcome, only the first stays.
static void drop_repeated(Edits *edits)
{
    FREED char *reference = words_after(edits->reference, &(Edit){0});
    FREED char *unchanged = words_after(edits->student, &(Edit){0});
    uint64_t *seen = list_new((size_t)edits->count + 1, sizeof *seen);
    seen[0] = digest_add(DIGEST_START, unchanged, strlen(unchanged));
    int count = 0;
    for (Edit *edit = edits->list; edit < edits->list + edits->count; edit++) {
        FREED char *words = words_after(edits->student, edit);
        seen[count + 1] = digest_add(DIGEST_START, words, strlen(words));
        int first = 0;
        while (seen[first] != seen[count + 1])
            first++;
        edit->is_reference = strcmp(words, reference) == 0;
        if (first > count)
            edits->list[count++] = *edit;
        else
            edit_free(edit);
    }
    edits->count = count;
    free(seen);
}

static bool starts_by_inserting(const Edit *edit)
{
    return edit->changes[0].words.first == edit->changes[0].words.end;
}

void edits_rank(Edits *edits, const Diagnosis *diagnosis, const char *warnings, const char *file)
{
    Evidence *evidence = list_new(1, sizeof *evidence);
    evidence->edits = edits;
    evidence->said = text_format("%s %s %s %s", diagnosis->message, diagnosis->field,
                                 diagnosis->call, diagnosis->should);
    find_nearness(evidence, &diagnosis->places, warnings, file);
    add_repeats(edits);
    for (Edit *edit = edits->list; edit < edits->list + edits->count; edit++) {
        if (edit->change_count == 0)
            continue;
        edit->score += score_of_words(evidence, edit) + score_of_place(evidence, edit);
        edit->size = size_of(edits->student, edit);
        edit->score -= starts_by_inserting(edit) ? 0 : at_most(0.5, 0.02 * edit->size);
        consider_bypass(edits->student, edit);
    }
    if (edits->count > 0)
        qsort(edits->list, (size_t)edits->count, sizeof(Edit), by_score);
    drop_repeated(edits);
    free(evidence->said);
    free(evidence);
}

Edit *edits_best(const Edits *edits)
{
    Edit *best = NULL;
    for (int i = 0; i < edits->count; i++)
        if (!edits->list[i].is_done && (!best || edits->list[i].score > best->score))
            best = &edits->list[i];
    return best;
}

// So the search goes across the lines, and across the kinds of edit, before it goes deep into one.
void edits_note_tried(Edits *edits, Edit *tried)
{
    const unsigned line = line_of_word(edits->student, tried->blamed[0].word);
    tried->is_done = true;
    for (Edit *edit = edits->list; edit < edits->list + edits->count; edit++) {
        if (line_of_word(edits->student, edit->blamed[0].word) == line)
            edit->score -= 0.15;
        if (strcmp(edit->changes[0].text, tried->changes[0].text) == 0)
            edit->score -= 0.08;
    }
}

// The statement that the word is in, and all of it if that is an if or a loop.
static Range context_of(const Code *code, int word)
{
    const Statement *statement = &code->statements[statement_at(code, word)];
    return statement->kind == CONTROL ? statement->all : statement->head;
}

static bool have_variable_in_common(const Code *code, Range one, Range other)
{
    for (int i = one.first; i < one.end; i++) {
        const Variable *variable = variable_at(code, i);
        if (variable && !variable->parameter[0] && count_word(code, other, variable->name) > 0)
            return true;
    }
    return false;
}

// The one found is a move, or changes several lines. This changes just one of them.
static bool needs_fewer_lines(const Code *code, const Edit *edit, const Edit *found)
{
    if (found->change_count < 2 || found->blame_count < 2 || edit->blame_count > 1 ||
        edit->score < 0 || starts_by_inserting(found))
        return false;
    for (const Blame *blame = found->blamed; blame < found->blamed + found->blame_count; blame++) {
        const Range context = context_of(code, blame->word);
        if (context.first <= edit->blamed[0].word && edit->blamed[0].word < context.end)
            return true;
    }
    return false;
}

static bool is_smaller_elsewhere(const Code *code, const Edit *edit, const Edit *found)
{
    const int word = found->blamed[0].word;
    const bool is_addition = starts_by_inserting(found) && found->change_count > 1;
    return (edit->uses_unread || (found->size > SMALL && 2 * edit->size <= found->size)) &&
           edit->score >= (is_addition ? 0.6 : 0) &&
           line_of_word(code, edit->blamed[0].word) != line_of_word(code, word) &&
           have_variable_in_common(code, context_of(code, word),
                                   context_of(code, edit->blamed[0].word));
}

bool edits_keep_narrower(Edits *edits, const Edit *found)
{
    const Code *code = edits->student;
    for (Edit *edit = edits->list; edit < edits->list + edits->count; edit++)
        edit->is_done |= found->uses_unread || !(is_smaller_elsewhere(code, edit, found) ||
                                                 needs_fewer_lines(code, edit, found));
    return edits_best(edits) != NULL;
}
