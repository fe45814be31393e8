// A Mac spells "é" in a file's name as "e" and an accent, where a gradebook has one character.
#pragma once

#include <wchar.h>

// The one character for a small letter and what follows it, as Unicode's form NFC has it, or 0. It
// knows the letters that names usually have in Latin, Greek, Cyrillic, kana and Hangul.
wchar_t accent_compose(wchar_t letter, wchar_t next);
