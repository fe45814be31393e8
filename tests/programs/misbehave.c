// A program for the checker to survive. Its argument says what it does wrong.
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// Lets a test see afterwards that this process has gone.
static void sign_in(void)
{
    FILE *list = fopen("pids", "a");
    if (!list)
        exit(EXIT_FAILURE);
    fprintf(list, "%d\n", (int)getpid());
    fclose(list);
}

static _Noreturn void hang(void)
{
    signal(SIGTERM, SIG_IGN);
    signal(SIGINT, SIG_IGN);
    sign_in();
    for (;;)
        pause();
}

static void leave_children(int count)
{
    for (int i = 0; i < count; i++)
        if (fork() == 0) {
            setsid();
            hang();
        }
}

int main(int argc, char **argv)
{
    const char *deed = argc > 1 ? argv[1] : "";
    if (strcmp(deed, "crash") == 0)
        raise(SIGSEGV);
    if (strcmp(deed, "daemon") == 0)
        leave_children(1);
    if (strcmp(deed, "forks") == 0)
        leave_children(40);
    if (strcmp(deed, "hang") == 0 || strcmp(deed, "forks") == 0)
        hang();
    while (strcmp(deed, "flood") == 0)
        puts("more and more and more");
    if (strcmp(deed, "rubbish") == 0)
        printf("\"quoted\" \\ \xff\xfe \033[31m</script>\n");
    return EXIT_SUCCESS;
}
