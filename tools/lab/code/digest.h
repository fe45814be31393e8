// FNV-1a: a number that changes when the bytes do.
#pragma once

#include <stddef.h>
#include <stdint.h>

#define DIGEST_START 0xCBF29CE484222325u

static inline uint64_t digest_add(uint64_t digest, const void *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        digest = (digest ^ ((const unsigned char *)bytes)[i]) * 0x100000001B3u;
    return digest;
}
