#include "encoding.h"

#include "files.h"
#include "list.h"

#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef enum { UTF_16BE, UTF_16LE, UTF_8, WINDOWS_1252, ENCODING_COUNT } Encoding;

// With no byte-order mark, UTF-16 is known by the zeros of its ASCII.
static Encoding encoding_of(const unsigned char *bytes, size_t length)
{
    if (length >= 2 && (bytes[0] | bytes[1]) == 0xFF && (bytes[0] & bytes[1]) == 0xFE)
        return bytes[0] == 0xFF ? UTF_16LE : UTF_16BE;
    size_t zeros[2] = {0};
    for (size_t i = 0; i < length; i++)
        zeros[i % 2] += bytes[i] == 0;
    const Encoding wide = zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
    return zeros[wide == UTF_16LE] > length / 4 ? wide : UTF_8;
}

// Converts up to the first thing that is not of that encoding. Returns how many bytes it took.
static size_t convert(Encoding encoding, const char *bytes, size_t length, char **out)
{
    static const char *const names[] = {"UTF-16BE", "UTF-16LE", "UTF-8", "CP1252"};
    static iconv_t converters[ENCODING_COUNT]; // kept, since a gradebook is decoded cell by cell
    if (!converters[encoding])
        converters[encoding] = iconv_open("UTF-8", names[encoding]);
    if ((intptr_t)converters[encoding] == -1)
        give_up("this system's iconv cannot read %s.", names[encoding]);
    char *in = (char *)bytes;
    size_t left = length, room = 3 * length;
    iconv(converters[encoding], &in, &left, out, &room);
    return length - left;
}

char *text_decode(const char *bytes, size_t length)
{
    const Encoding encoding = encoding_of((const unsigned char *)bytes, length);
    const size_t unit = encoding == UTF_8 ? 1 : 2;
    char *text = list_new(3 * length + 1, 1), *end = text;

    // One file can mix UTF-8 with Windows-1252, if two editors have saved it.
    for (size_t at = 0; (at += convert(encoding, bytes + at, length - at, &end)) + unit <= length;
         at += unit)
        if (encoding != UTF_8 || convert(WINDOWS_1252, bytes + at, 1, &end) == 0)
            end = stpcpy(end, REPLACEMENT_CHARACTER);
    if (text + strlen(text) != end) {
        free(text);
        return NULL;
    }
    char *out = text;
    for (const char *at = text + (text_starts_with(text, BYTE_ORDER_MARK) ? 3 : 0); *at; at++)
        if (*at != '\r' || at[1] != '\n')
            *out++ = (char)(*at == '\r' ? '\n' : *at);
    *out = '\0';
    return text;
}

char *text_file_read(const char *path, size_t limit)
{
    size_t length = 0;
    FREED char *bytes = file_read(path, limit, &length);
    return bytes ? text_decode(bytes, length) : NULL;
}

bool text_is_utf8(const char *bytes, size_t length)
{
    char *text = list_new(3 * length + 1, 1), *end = text;
    const bool is_whole = convert(UTF_8, bytes, length, &end) == length;
    free(text);
    return is_whole;
}
