#include "glsl.h"

#include "../report/debug_info.h"
#include "../report/source_text.h"
#include "c_tokens.h"
#include "common.h"
#include "processes.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#define MOST_FILES 64
#define MOST_CANDIDATES 16
#define COMPILE_SECONDS 20

// The text that the module holds of the file with that id, to be freed.
static char *text_of(const Spirv *spirv, uint32_t file)
{
    char *text = text_format("%s", "");
    bool is_its = false;
    for (Instruction at = spirv->first; at < spirv->end; at += length_of(at)) {
        if (opcode_of(at) == OP_SOURCE)
            is_its = word_of(at, 3) == file;
        if (is_its && (opcode_of(at) == OP_SOURCE || opcode_of(at) == OP_SOURCE_CONTINUED))
            text_append(&text, "%s", string_of(at, opcode_of(at) == OP_SOURCE ? 4 : 1));
    }
    return text;
}

// The compiler and the build put lines of their own in front, and #line after them.
static unsigned number_after(const char *line, unsigned number)
{
    return text_starts_with(line, "#line ") ? (unsigned)strtoul(line + 6, NULL, 10) : number + 1;
}

static const char *line_after(const char *line)
{
    const char *end = strchr(line, '\n');
    return end ? end + 1 : line + strlen(line);
}

static Place place_in(const Spirv *spirv, uint32_t file, unsigned wanted, const char *function)
{
    // An included file's name is the path that led to it.
    Place place = {0};
    FREED char *name = text_replace(string_of(spirv_definition(spirv, file), 2), "/./", "/");
    if (!*name || strcmp(name, "stdin") == 0)
        return place;
    place.at.line = wanted;
    TEXT_STORE(place.at.file, name);
    FREED char *plain_name = text_format("%.*s", (int)strcspn(function, "("), function);
    TEXT_STORE(place.at.function, plain_name);

    FREED char *text = text_of(spirv, file);
    unsigned number = 1;
    for (const char *line = text; *line; line = line_after(line)) {
        if (number == wanted) {
            FREED char *words = source_line(line, 1);
            TEXT_STORE(place.text, words);
        }
        number = number_after(line, number);
    }
    return place;
}

Place glsl_place_of(const Spirv *spirv, Instruction wanted)
{
    Instruction line = NULL, function = NULL;
    for (Instruction at = spirv->first; at < spirv->end; at += length_of(at)) {
        if (opcode_of(at) == OP_LINE || opcode_of(at) == OP_NO_LINE)
            line = at;
        if (opcode_of(at) == OP_FUNCTION)
            function = at;
        if (at == wanted)
            return place_in(spirv, word_of(line, 1), word_of(line, 2),
                            spirv_name(spirv, word_of(function, 2), NONE));
    }
    return (Place){0};
}

typedef enum { GLOBAL, GLOBAL_ARRAY, LOCAL, FUNCTION, USE } Sort; // a USE is in a function

// A declaration is the name after a type. A function's body is the only brace that follows a ")".
// Counts them, and gives the last one's offset.
static unsigned find_name(const char *text, const char *name, Sort sort, size_t *offset)
{
    unsigned count = 0, body = 0, brackets = 0;
    Token before = {0};
    for (Token at = token_after(text, 0); at.start < at.end; at = token_after(text, at.end)) {
        if (token_is(text, at, "{") && (body > 0 || token_is(text, before, ")")))
            body++;
        body -= body > 0 && token_is(text, at, "}");
        brackets += token_is(text, at, "(");
        brackets -= brackets > 0 && token_is(text, at, ")");
        const Token after = token_after(text, at.end);
        const bool has_type = token_is(text, before, "]") ||
                              (token_is_name(text, before) && !token_is(text, before, "else") &&
                               !token_is(text, before, "return"));
        const bool is_array = token_is(text, after, "[") || token_is(text, before, "]");
        const bool declares = has_type && brackets == 0 && (body > 0) == (sort == LOCAL) &&
                              token_is(text, after, "(") == (sort == FUNCTION) &&
                              (sort != GLOBAL_ARRAY || is_array);
        if (token_is(text, at, name) && (sort == USE ? body > 0 : declares)) {
            count++;
            *offset = at.start;
        }
        before = at;
    }
    return count;
}

// Debug information has no line for a declaration, so the text is searched. There must be just one.
static Place only_place_of(const Spirv *spirv, const char *name, Sort sort)
{
    Place place = {0};
    unsigned count = 0;
    for (Instruction at = spirv->first; at < spirv->end; at += length_of(at)) {
        if (opcode_of(at) != OP_SOURCE || !*name)
            continue;
        FREED char *text = text_of(spirv, word_of(at, 3));
        size_t offset = 0;
        const unsigned found = find_name(text, name, sort, &offset);
        unsigned number = 1;
        for (const char *line = text; line < line_start(text, text + offset);
             line = line_after(line))
            number = number_after(line, number);
        if (found > 0)
            place = place_in(spirv, word_of(at, 3), number, sort == FUNCTION ? name : "");
        count += found;
    }
    return count == 1 ? place : (Place){0};
}

Place glsl_entry_point(const Spirv *spirv)
{
    return only_place_of(spirv, spirv_name(spirv, spirv->entry, NONE), FUNCTION);
}

Place glsl_declaration(const Spirv *spirv, const char *name)
{
    return only_place_of(spirv, name, GLOBAL);
}

// The compiler gives no line to a bare name, as in "if (name)". The instruction gives the function.
Place glsl_only_use(const Spirv *spirv, const char *name, Instruction near)
{
    Place place = only_place_of(spirv, name, USE);
    const Place inside = glsl_place_of(spirv, near);
    TEXT_STORE(place.at.function, inside.at.function);
    return place;
}

// Its function is the one that has a variable of that name.
Place glsl_local_declaration(const Spirv *spirv, const char *name)
{
    Place place = only_place_of(spirv, name, LOCAL);
    for (Instruction at = spirv->first; at < spirv->end; at += length_of(at)) {
        if (opcode_of(at) == OP_VARIABLE && word_of(at, 3) == STORAGE_FUNCTION &&
            strcmp(spirv_name(spirv, word_of(at, 2), NONE), name) == 0) {
            const Place inside = glsl_place_of(spirv, at);
            TEXT_STORE(place.at.function, inside.at.function);
            return place;
        }
    }
    return (Place){0};
}

Place glsl_array_on(const Spirv *spirv, const Place *line)
{
    const char *text = line->text;
    Place found = {0};
    for (Token at = token_after(text, 0); at.start < at.end; at = token_after(text, at.end)) {
        if (!token_is_name(text, at) || !token_is(text, token_after(text, at.end), "["))
            continue;
        FREED char *name = text_format("%.*s", (int)(at.end - at.start), text + at.start);
        const Place array = only_place_of(spirv, name, GLOBAL_ARRAY);
        if (array.at.line > 0 && found.at.line > 0 && array.at.line != found.at.line)
            return (Place){0};
        found = array.at.line > 0 ? array : found;
    }
    return found;
}

typedef struct {
    const Run *run;
    const Spirv *wanted;
    uint32_t model;
    char *tried; // each file's real path, between line ends
    unsigned candidates, matches;
    Spirv match;
} Search;

// A clean copy is compiled, under the name that the report should give it.
static Spirv compile(const Search *search, const char *path, const char *name, bool with_lines)
{
    FREED char *folder = text_format("%s/glsl", search->run->harness.folder);
    FREED char *copy = text_format("%s/%s", folder, name);
    FREED char *out = text_format("%s/out.spv", folder);
    FREED char *text = source_read(path);
    FREED char *includes = text_format("-I%.*s", (int)(strrchr(path, '/') - path), path);
    FREED char *relative = text_format("%s%s", *name == '-' ? "./" : "", name);
    folder_make_above(copy);
    file_write(copy, text, strlen(text));
    unlink(out);

    const pid_t child = fork_tied(SIGKILL);
    if (child == 0) {
        const int nowhere = open("/dev/null", O_RDWR);
        dup2(nowhere, STDOUT_FILENO);
        dup2(nowhere, STDERR_FILENO);
        signals_reset();
        alarm(COMPILE_SECONDS); // it follows a circle of #include for ever
        if (chdir(folder) == 0)
            execlp("glslangValidator", "glslangValidator", "-V", includes, relative, "-o",
                   "out.spv", with_lines ? "-g" : NULL, NULL);
        _exit(127);
    }
    waitpid(child, NULL, 0);
    return spirv_read(out, search->model);
}

static void try_file(Search *search, const char *root, const char *name)
{
    FREED char *given = text_format("%s/%s", root, name);
    FREED char *path = realpath(given, NULL);
    FREED char *entry = text_format("\n%s\n", path ? path : "");
    if (!path || strstr(search->tried, entry) || search->candidates++ >= MOST_CANDIDATES)
        return;
    text_append(&search->tried, "%s", entry);
    Spirv plain = compile(search, path, name, false);
    if (spirv_same(&plain, search->wanted) && search->matches++ == 0)
        search->match = compile(search, path, name, true);
    spirv_free(&plain);
}

static void try_folder(Search *search, const char *root, const char *inside)
{
    FREED char *path = text_format("%s/%s", root, inside);
    DIR *folder = opendir(path);
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        FREED char *name = text_format("%s%s", inside, entry->d_name);
        if (*entry->d_name != '.' &&
            text_ends_with(name, search->model == MODEL_VERTEX ? ".vert" : ".frag"))
            try_file(search, root, name);
    }
    if (folder)
        closedir(folder);
}

// The shaders' folder may be beside a source file, as in src/, or above it, as for stages/NN/.
static void try_near(Search *search, const char *source)
{
    FREED char *root = text_format("%s", source);
    for (int up = 0; up < 3 && search->matches == 0 && strrchr(root, '/'); up++) {
        *strrchr(root, '/') = '\0';
        try_folder(search, root, "shaders/");
        try_folder(search, root, "");
    }
}

bool glsl_add_lines(Spirv *spirv, uint32_t model, const Run *run)
{
    for (Instruction at = spirv->first; at < spirv->end; at += length_of(at))
        if (opcode_of(at) == OP_LINE)
            return true;
    const Stack *call = site_of(run->seen, "vkCreateShaderModule");
    call = call ? call : site_of(run->seen, "vkCreateGraphicsPipelines");
    if (!spirv->words || !call)
        return false;
    SourceFrame *files = allocate(MOST_FILES, sizeof *files);
    const unsigned count = debug_info_files(&run->harness.shared->modules, call, files, MOST_FILES);
    Search search = {.run = run, .wanted = spirv, .model = model, .tried = text_format("%s", "")};
    for (unsigned i = 0; i < count; i++)
        try_near(&search, files[i].path);
    const bool found = search.matches == 1 && search.match.words;
    if (found) {
        spirv_free(spirv);
        *spirv = search.match;
    } else {
        spirv_free(&search.match);
    }
    free(search.tried);
    free(files);
    return found;
}
