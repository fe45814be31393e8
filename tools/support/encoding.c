#include "encoding.h"

#include "common.h"

#include <uchar.h>

static char *put(char *out, char32_t code)
{
    const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    static const unsigned leads[] = {0, 0xC0, 0xE0, 0xF0};
    *out++ = (char)(leads[more] | code >> 6 * more);
    for (int i = more - 1; i >= 0; i--)
        *out++ = (char)(0x80 | (code >> 6 * i & 0x3F));
    return out;
}

// The index, in each pair, of the high byte; or -1 if it is not UTF-16. With no mark, it is known
// by the zeros of its ASCII.
static int utf16_order(const unsigned char *bytes, size_t length)
{
    if (length >= 2 && (bytes[0] | bytes[1]) == 0xFF && (bytes[0] & bytes[1]) == 0xFE)
        return bytes[0] == 0xFF;
    size_t zeros[2] = {0};
    for (size_t i = 0; i < length; i++)
        zeros[i % 2] += bytes[i] == 0;
    const int high = zeros[1] > zeros[0];
    return zeros[high] > length / 4 ? high : -1;
}

static char32_t unit_at(const unsigned char *pair, int high)
{
    return (char32_t)pair[high] << 8 | pair[!high];
}

static char *from_utf16(char *out, const unsigned char *bytes, size_t length, int high)
{
    for (size_t i = 0; i + 1 < length; i += 2) {
        char32_t code = unit_at(bytes + i, high);
        if (code >> 10 == 0x36 && i + 3 < length && unit_at(bytes + i + 2, high) >> 10 == 0x37) {
            i += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(bytes + i, high) & 0x3FF));
        }
        out = put(out, code >> 11 == 0x1B ? 0xFFFD : code);
    }
    return out;
}

// Of the UTF-8 character there, or 0.
static size_t sequence_length(const unsigned char *at, size_t left)
{
    const size_t length = *at < 0x80 ? 1 : *at < 0xC2 ? 0 : *at < 0xE0 ? 2 : *at < 0xF0 ? 3 : 4;
    for (size_t i = 1; i < length; i++)
        if (i >= left || (at[i] & 0xC0) != 0x80)
            return 0;
    return *at < 0xF5 ? length : 0;
}

// Windows-1252 is Latin-1 but for these, from 0x80.
static char32_t from_windows(unsigned char byte)
{
    static const char16_t codes[] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? codes[byte - 0x80] : byte;
}

static char *from_bytes(char *out, const unsigned char *bytes, size_t length)
{
    for (size_t i = 0; i < length;) {
        const size_t whole = sequence_length(bytes + i, length - i);
        out = whole ? mempcpy(out, bytes + i, whole) : put(out, from_windows(bytes[i]));
        i += whole ? whole : 1;
    }
    return out;
}

char *text_decode(const char *bytes, size_t length)
{
    const unsigned char *raw = (const unsigned char *)bytes;
    char *text = allocate(3 * length + 1, 1);
    const int high = utf16_order(raw, length);
    const char *end =
        high < 0 ? from_bytes(text, raw, length) : from_utf16(text, raw, length, high);
    if (text + strlen(text) != end) {
        free(text);
        return NULL;
    }
    char *out = text;
    for (const char *at = text + (strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0); *at; at++)
        if (*at != '\r' || at[1] != '\n')
            *out++ = (char)(*at == '\r' ? '\n' : *at);
    *out = '\0';
    return text;
}
