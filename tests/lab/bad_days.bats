#!/usr/bin/env bats
# The machine's trouble, and its choice of compiler, never become a student's mark.

load ../support/helpers
load class
load trouble

teardown() {
    [ -z "${started:-}" ] || kill -KILL -- "${started[@]}" 2>/dev/null || true
}

# pause_at FILE TIMES COMMAND...: each time that the file appears, it stands still for PAUSE seconds, as after Ctrl-Z.
pause_at() {
    local group times
    setsid "${@:3}" >said 2>&1 3>&- &
    group=$! started=("-$!")
    for ((times = $2; times > 0; times--)); do
        eventually rm "$1"
        kill -STOP -- -$group && sleep "${PAUSE:-3}" && kill -CONT -- -$group
    done
    wait $group && status=0 || status=$?
    output=$(cat said)
}

@test "a case that is paused is run again, and gives no verdict if that goes on" {
    mutant 1 main.c "1s/^/#include <stdio.h>\n#include <unistd.h>\n/; /^int main/,/^{/s|^{|{ fclose(fopen(\"$PWD/running\", \"w\")); sleep(1);|"
    check=(triangle-check --proven --stage 1 --only plain --timeout 2 -- ./mutant)
    pause_at running 1 "${check[@]}"
    [ "$status" = 0 ]
    [ -e running ]
    rm running
    pause_at running 3 "${check[@]}"
    [ "$status" = 2 ]
    says 'was paused, as by Ctrl-Z'
    never_says FAIL
}

@test "a pause is not counted as the compiler's time" {
    cat >wait.c <<'END'
#include "job.h"
int main(void) { return job_run(&(Job){(char *[]){"sh", "-c", ": >running; sleep 1; sleep 0.2", 0}, ".", "output", 6}); }
END
    cc -D_GNU_SOURCE -I"$ROOT/tools/lab/checking" wait.c \
        "$BUILT"/obj/tools/tools/{lab/checking/job,support/{text,files,list,linux/processes}}.o -o wait
    PAUSE=7 pause_at running 1 ./wait
    [ "$status" = 0 ]
}

@test "a program that is kept from the processor does not hang, and one that hangs is still told so" {
    core=$(taskset -pc $$ | sed 's/.*: //; s/[-,].*//')
    slow="1s/^/#include <time.h>\n/; /^int main/,/^{/s|^{|{ while (clock() < CLOCKS_PER_SEC * SECONDS) {}|"
    mutant 1 main.c "${slow/SECONDS/0.3}"
    for _ in 1 2 3 4 5 6 7 8 9 10 11 12; do
        setsid taskset -c "$core" sh -c 'while :; do :; done' 3>&- &
        started+=($!)
    done
    run taskset -c "$core" triangle-check --proven --stage 1 --only plain --timeout 2 -- ./mutant
    kill "${started[@]}"
    never_says FAIL
    says 'pass plain|too busy'

    mutant 1 main.c "${slow/SECONDS/100}"
    judged 1 plain --stage 1 --timeout 2
    says hangs
}

@test "a temporary folder that is or becomes full gives no mark, and that is not remembered" {
    solution 1 class/ada
    mkdir small
    # shellcheck disable=SC2016 # for the script to expand
    printf '#!/bin/sh\ncase $* in *src/window.c*) [ ! -e "%s" ] || cat /dev/zero >"%s" ;; esac\nexec cc "$@"\n' \
        "$PWD/fill" "$PWD/small/filler" >compiler
    chmod +x compiler
    export CC=$PWD/compiler
    touch fill
    mark_with_room() {
        in_own_mounts "mount -t tmpfs -o size=$1 none small &&
            TMPDIR='$PWD/small' triangle-lab class --course '$ROOT' --lab 01_window --out marks class"
        [ "$status" = 2 ]
        says 'ake room, or set TMPDIR'
    }
    mark_with_room 600k
    [ "${#lines[@]}" -lt 5 ]
    [ ! -e marks/marks.csv ]
    mark_with_room 30m
    read_marks
    blanks <<<'ada less than 16 MB free.*set TMPDIR'
    rm fill
    run -0 triangle-lab class --course "$ROOT" --lab 01_window --out marks class
    says '10/10 ada'
}

@test "the checker starts where X's socket folder is read-only, as in WSL" {
    mkdir -p /tmp/.X11-unix
    in_own_mounts 'mount -t tmpfs -o ro none /tmp/.X11-unix && triangle-check --stage 8 --only plain,resize -- 08_resize'
    [ "$status" = 0 ]
    says '2 held'
}

@test "what newer compilers refuse by default is a warning with any of them" {
    solution 1 work
    cat >>work/src/main.c <<'END'
static old_style(void) { return puts("no header"); }
void mismatches(long number) { char *text = number; int *other = &number; (void)text, (void)other, old_style(); }
END
    printf '#!/bin/sh\nexec cc %s "$@"\n' "$(printf -- '-Werror=%s ' implicit{-int,-function-declaration} int-conversion incompatible-pointer-types)" >strict
    chmod +x strict
    run -1 ./strict -fsyntax-only -I"$ROOT/common" work/src/main.c
    CC=$PWD/strict marked 0 1 work
    says 'warning: ' 'Total: 10/10'
}

@test "one deadline covers building, checking and the trials, and passing it gives no mark" {
    solution 1 work
    edit work/src/window.c s/GLFW_KEY_ESCAPE/GLFW_KEY_Q/
    for seconds in 1 6; do
        marked 2 1 --deadline $seconds work
        says "No mark.*not done after $seconds s"
        jq -e 'has("score") | not' marks.json
    done
    marked 2 1 --deadline soon work
    says 'whole number of seconds'
}
