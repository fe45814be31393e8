#include "suspicions.h"

#include "verdict.h"

#include <stdio.h>
#include <string.h>

static bool explains(const Suspicion *suspicion, const Finding *failure)
{
    const Pointer *place = &failure->pointers[0];
    if (!suspicion->finding.text[0])
        return false;
    if (suspicion->explains & KIND(failure->kind % 32))
        return true;
    if (suspicion->field[0])
        return strncmp(suspicion->field, place->field, FIELD_SIZE) == 0;
    return failure->kind == FOUND_WRONG_RESULT && suspicion->call[0] && !place->field[0] &&
           strncmp(suspicion->call, place->stack.call, CALL_NAME_SIZE) == 0;
}

const Suspicion *suspicion_behind(const Run *run)
{
    for (int i = 0; run->verdict.status == FAILED && !run->driver_failed && i < TOPIC_COUNT; i++)
        if (explains(&run->seen->suspicions[i], &run->verdict.finding))
            return &run->seen->suspicions[i];
    return NULL;
}

void suspicions_explain(Run *run)
{
    const Suspicion *suspicion = suspicion_behind(run);
    if (!suspicion)
        return;
    Verdict *verdict = &run->verdict;
    const Finding cause = suspicion->finding, effect = verdict->finding;

    // The program's last words are its own guess at the cause.
    char *quote = strstr(verdict->message, ". It last printed:\n");
    if (quote)
        *quote = '\0';
    FREED char *message =
        text_format("%.*s.\nThen it %s", FINDING_SIZE, cause.text, verdict->message);
    TEXT_STORE(verdict->message, message);

    Finding *finding = &verdict->finding;
    finding->kind = verdict->has_finding ? effect.kind : FOUND_WRONG_RESULT;
    snprintf(finding->should, SHOULD_SIZE, "%.*s", SHOULD_SIZE - 1, cause.should);
    finding->pointers[0] = cause.pointers[0];
    finding->pointer_count = 1;
    if (effect.kind != FOUND_STOP && effect.kind != FOUND_HANG && effect.pointer_count > 0)
        finding_point(finding, &effect.pointers[0].stack, "it shows here", NULL);
}

void suspicions_advise(Run *run)
{
    for (const Suspicion *at = run->seen->suspicions; at < run->seen->suspicions + TOPIC_COUNT;
         at++)
        if (at->is_futile)
            verdict_advise(run, "%.*s", FINDING_SIZE, at->finding.text);
}
