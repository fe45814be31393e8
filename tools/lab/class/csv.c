#include "csv.h"

#include "encoding.h"
#include "files.h"
#include "list.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#define MOST_BYTES (32 << 20)
#define MOST_CELLS 2000000
#define MOST_TITLE_ROWS 20
#define END (-1)

typedef struct {
    const Table *table;
    unsigned at;
    int line, cells;
    const char *fault;
} Reader;

static int unit_at(const Table *table, unsigned at)
{
    if (at >= table->length / table->width)
        return END;
    const unsigned char *unit = table->bytes + (size_t)at * table->width;
    return table->width == 1 ? *unit : unit[table->high] << 8 | unit[!table->high];
}

// Returns the number of units in the byte-order mark.
static unsigned find_encoding(Table *table)
{
    const unsigned char *bytes = table->bytes;
    const bool little = memcmp(bytes, "\xFF\xFE", 2) == 0, big = memcmp(bytes, "\xFE\xFF", 2) == 0;
    table->width = little || big || !bytes[0] || !bytes[1] ? 2 : 1;
    table->high = little || (!big && bytes[0]);
    return memcmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : little || big;
}

static size_t space_at(const char *text)
{
    return strncmp(text, "\xC2\xA0", 2) == 0 ? 2 : *text && strchr(" \t\n", *text);
}

static void decode(const Table *table, Cell *cell)
{
    // A mark of its own, since a cell may be too short to tell its encoding by.
    const size_t mark = table->width == 2 ? 2 : 0;
    const size_t length = (size_t)(cell->end - cell->start) * table->width;
    FREED char *bytes = list_new(mark + length, 1);
    memcpy(mempcpy(bytes, table->high ? "\xFF\xFE" : "\xFE\xFF", mark),
           table->bytes + (size_t)cell->start * table->width, length);
    FREED char *text = text_decode(bytes, mark + length);
    if (!text)
        give_up("%s is not a text file. It must be CSV, or text with tabs.", table->path);
    const char *at = text;
    while (space_at(at))
        at += space_at(at);
    char *out = text, *end = text;
    while (*at) {
        const size_t space = space_at(at);
        at += space ? space - 1 : cell->quoted && at[0] == '"' && at[1] == '"';
        *out++ = (char)(space && *at != '\n' ? ' ' : *at);
        at++;
        end = space ? end : out;
    }
    cell->text = text_clean(text, (size_t)(end - text));
    if (strchr(cell->text, '\n')) {
        cell->lines = cell->text;
        cell->text = text_replace(cell->lines, "\n", " ");
    }
}

const char *cell_lines(const Cell *cell)
{
    return cell->lines ? cell->lines : cell->text;
}

static int peek(const Reader *reader)
{
    return unit_at(reader->table, reader->at);
}

static int next(Reader *reader)
{
    const int unit = peek(reader);
    reader->at += unit != END;
    reader->line += unit == '\n' || (unit == '\r' && peek(reader) != '\n');
    return unit;
}

static bool is_at_cell_end(const Reader *reader)
{
    const int unit = peek(reader);
    return unit == END || unit == '\r' || unit == '\n' || unit == reader->table->delimiter;
}

static void read_quoted(Reader *reader, Cell *cell)
{
    next(reader);
    cell->start = reader->at;
    for (bool closed = false; !closed;) {
        cell->end = reader->at;
        const int unit = next(reader);
        if (unit == END)
            reader->fault = "a quote is never closed, so the file may be cut off";
        closed = unit == END || (unit == '"' && peek(reader) != '"');
        if (unit == '"' && !closed)
            next(reader);
    }
    while (!is_at_cell_end(reader))
        if (next(reader) != ' ')
            reader->fault = "a cell goes on after its closing quote";
}

static Cell read_cell(Reader *reader)
{
    Cell cell = {.start = reader->at};
    while (peek(reader) == ' ')
        next(reader);
    cell.quoted = peek(reader) == '"';
    if (cell.quoted) {
        read_quoted(reader, &cell);
    } else {
        while (!is_at_cell_end(reader))
            next(reader);
        cell.end = reader->at;
    }
    decode(reader->table, &cell);
    return cell;
}

static void add_cell(Reader *reader, Row *row, Cell cell)
{
    if (++reader->cells > MOST_CELLS)
        give_up("%s has more than %d cells.", reader->table->path, MOST_CELLS);
    row->cells = list_with_room(row->cells, (size_t)row->count, sizeof cell);
    row->cells[row->count++] = cell;
}

static Row read_row(Reader *reader)
{
    Row row = {.line = reader->line};
    reader->fault = NULL;
    add_cell(reader, &row, read_cell(reader));
    while (peek(reader) == reader->table->delimiter) {
        next(reader);
        add_cell(reader, &row, read_cell(reader));
    }
    const Cell absent = {.start = reader->at, .end = reader->at, .absent = true};
    while (row.count < reader->table->header.count) {
        add_cell(reader, &row, absent);
        row.cells[row.count - 1].text = list_new(1, 1);
    }
    if (next(reader) == '\r' && peek(reader) == '\n')
        next(reader);
    return row;
}

static void row_free(const Row *row)
{
    for (int i = 0; i < row->count; i++) {
        free(row->cells[i].text);
        free(row->cells[i].lines);
        free(row->cells[i].replacement);
    }
    free(row->cells);
}

static bool has_heading(const Row *row, const char *const *headings)
{
    for (; row->count > 1 && *headings; headings++)
        for (int i = 0; i < row->count; i++)
            if (strcasecmp(row->cells[i].text, *headings) == 0)
                return true;
    return false;
}

// The delimiter is the one that makes a header of some row. The reader is left below that.
static Reader find_header(Table *table, unsigned start, const char *const *headings)
{
    for (const char *delimiter = ",;\t|:"; *delimiter; delimiter++) {
        table->delimiter = *delimiter;
        Reader reader = {.table = table, .at = start, .line = 1};
        for (int i = 0; i <= MOST_TITLE_ROWS && peek(&reader) != END; i++) {
            const Row row = read_row(&reader);
            if (!reader.fault && has_heading(&row, headings)) {
                table->header = row;
                return reader;
            }
            row_free(&row);
        }
    }
    return (Reader){.table = table, .at = (unsigned)table->length};
}

static bool is_empty_from(const Row *row, int first)
{
    while (first < row->count && !*row->cells[first].text)
        first++;
    return first == row->count;
}

static void read_bytes(Table *table)
{
    struct stat status;
    if (stat(table->path, &status) != 0)
        give_up("cannot read %s: %s", table->path, strerror(errno));
    if (S_ISDIR(status.st_mode))
        give_up("%s is a folder, not a file.", table->path);
    table->bytes = (unsigned char *)file_read(table->path, MOST_BYTES + 1, &table->length);
    if (!table->bytes)
        give_up("cannot read %s: %s", table->path, strerror(errno));
    if (table->length > MOST_BYTES)
        give_up("%s is larger than %d MB.", table->path, MOST_BYTES >> 20);
    if (table->length < 4)
        give_up("%s is empty.", table->path);
    if (memcmp(table->bytes, "PK\3\4", 4) == 0 || memcmp(table->bytes, "\xD0\xCF\x11\xE0", 4) == 0)
        give_up("%s is %s, which is not read. It must be CSV, or text with tabs.", table->path,
                table->bytes[0] == 'P' ? "an .xlsx or .ods workbook, or a zip"
                                       : "a binary .xls workbook");
}

Table table_read(const char *path, const char *const *headings)
{
    Table table = {.path = path};
    read_bytes(&table);
    Reader reader = find_header(&table, find_encoding(&table), headings);
    while (peek(&reader) != END) {
        const Row row = read_row(&reader);
        if (!reader.fault && !is_empty_from(&row, table.header.count))
            reader.fault = "it has more cells than the header, so its columns may be out of step";
        if (reader.fault)
            give_up("%s, line %d: %s.", path, row.line, reader.fault);
        if (is_empty_from(&row, 0)) {
            row_free(&row);
            continue;
        }
        table.rows = list_with_room(table.rows, (size_t)table.count, sizeof row);
        table.rows[table.count++] = row;
    }
    return table;
}

void table_free(Table *table)
{
    for (int i = 0; i < table->count; i++)
        row_free(&table->rows[i]);
    row_free(&table->header);
    free(table->rows);
    free(table->bytes);
    *table = (Table){0};
}

int table_column(const Table *table, const char *heading)
{
    int found = -1;
    for (int i = 0; i < table->header.count; i++) {
        if (strcasecmp(table->header.cells[i].text, heading) != 0)
            continue;
        if (found >= 0)
            give_up("%s has two columns called \"%s\".", table->path, heading);
        found = i;
    }
    return found;
}

typedef struct {
    const Table *table;
    FILE *file;
    size_t done; // bytes of the original
} Writer;

static void copy_up_to(Writer *writer, size_t byte)
{
    fwrite(writer->table->bytes + writer->done, 1, byte - writer->done, writer->file);
    writer->done = byte;
}

static void put(const Writer *writer, const char *ascii)
{
    const Table *table = writer->table;
    for (; *ascii; ascii++)
        for (unsigned i = 0; i < table->width; i++)
            fputc(table->width == 2 && i == table->high ? 0 : *ascii, writer->file);
}

static void write_changes(Writer *writer, const Row *row)
{
    const Table *table = writer->table;
    int owed = 0; // delimiters before cells that the row lacks
    for (const Cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        owed += cell->absent;
        if (!cell->guarded && !cell->replacement)
            continue;
        copy_up_to(writer, (size_t)cell->start * table->width);
        for (; owed > 0; owed--)
            put(writer, (char[]){table->delimiter, '\0'});
        if (!cell->replacement) {
            put(writer, "'");
            continue;
        }
        const bool needs_quotes = !cell->quoted && strchr(cell->replacement, table->delimiter);
        FREED char *text = text_format(needs_quotes ? "\"%s\"" : "%s", cell->replacement);
        put(writer, text);
        writer->done = (size_t)cell->end * table->width;
    }
}

FILE *csv_create(const char *path)
{
    FILE *file = fopen(path, "wbe");
    if (!file)
        give_up("cannot write %s: %s", path, strerror(errno));
    return file;
}

void csv_close(FILE *file, const char *path)
{
    const bool failed = ferror(file);
    if (fclose(file) != 0 || failed)
        give_up("cannot write %s: %s", path, strerror(errno));
}

void table_write(const Table *table, const char *path)
{
    Writer writer = {.table = table, .file = csv_create(path)};
    for (int i = 0; i < table->count; i++)
        write_changes(&writer, &table->rows[i]);
    copy_up_to(&writer, table->length);
    csv_close(writer.file, path);
}

static bool starts_as_formula(const char *text)
{
    const char first = text[strspn(text, " \t\n")];
    return first && strchr("=+-@", first);
}

void csv_put_text(FILE *file, const char *text)
{
    FREED char *clean = text_clean(text, strlen(text));
    FREED char *doubled = text_replace(clean, "\"", "\"\"");
    fprintf(file, "\"%s%s\"", starts_as_formula(clean) ? "'" : "", doubled);
}

const char *csv_unguarded(const char *text)
{
    return *text == '\'' && starts_as_formula(text + 1) ? text + 1 + strspn(text + 1, " ") : text;
}

void csv_put_cell(FILE *file, const Table *table, const Cell *cell)
{
    fwrite(table->bytes + cell->start - cell->quoted, 1,
           cell->end - cell->start + 2U * cell->quoted, file);
}

bool text_to_number(const char *text, double *number)
{
    static const char digits[] = "0123456789";
    const size_t whole = strspn(text, digits);
    const bool has_point = text[whole] == '.' || text[whole] == ',';
    const size_t fraction = has_point ? strspn(text + whole + 1, digits) : 0;
    if (whole + fraction == 0 || text[whole + has_point + fraction])
        return false;
    FREED char *plain = text_format("%.*s.%s", (int)whole, text, text + whole + has_point);
    *number = strtod(plain, NULL);
    return true;
}
