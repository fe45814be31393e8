#include "accents.h"

#include "list.h"

#include <stdbool.h>

static const struct {
    wchar_t accent;
    const wchar_t *pairs; // a letter without it, and then with it
} accents[] = {
    {0x0300, L"aàeèiìoòuùüǜnǹеѐиѝwẁâầăằêềôồơờưừyỳ"},
    {0x0301, L"aáeéiíoóuúyýcćlĺnńrŕsśzźüǘϊΐαάεέηήιίϋΰοόυύωώгѓкќwẃâấăắêếôốơớưứ"},
    {0x0302, L"aâeêiîoôuûcĉgĝhĥjĵsŝwŵyŷạậẹệọộ"},
    {0x0303, L"aãnñoõiĩuũâẫăẵeẽêễôỗơỡưữyỹ"},
    {0x0304, L"aāeēiīoōuūüǖ"},
    {0x0306, L"aăeĕgğiĭoŏuŭийуўạặ"},
    {0x0307, L"cċeėgġzżnṅ"},
    {0x0308, L"aäeëiïoöuüyÿιϊυϋеёіїwẅ"},
    {0x0309, L"aảâẩăẳeẻêểiỉoỏôổơởuủưửyỷ"},
    {0x030a, L"aåuů"},
    {0x030b, L"oőuű"},
    {0x030c, L"cčdďeělľnňrřsštťzžaǎiǐoǒuǔüǚgǧ"},
    {0x031b, L"oơuư"},
    {0x0323, L"hḥmṃnṇrṛsṣtṭdḍaạeẹiịoọơợuụưựyỵ"},
    {0x0326, L"sștț"},
    {0x0327, L"cçgģkķlļnņrŗsştţ"},
    {0x0328, L"aąeęiįuų"},
    {0x3099, L"かがきぎくぐけげこごさざしじすずせぜそぞただちぢつづてでとどはばひびふぶ"
             L"へべほぼうゔゝゞカガキギクグケゲコゴサザシジスズセゼソゾタダチヂツヅテデ"
             L"トドハバヒビフブヘベホボウヴワヷヰヸヱヹヲヺ"},
    {0x309a, L"はぱひぴふぷへぺほぽハパヒピフプヘペホポ"},
};

// A syllable is one of 19 consonants, one of 21 vowels, and one of 27 endings or none.
static wchar_t hangul_compose(wchar_t letter, wchar_t next)
{
    if (letter >= 0x1100 && letter < 0x1100 + 19 && next >= 0x1161 && next < 0x1161 + 21)
        return 0xac00 + ((letter - 0x1100) * 21 + next - 0x1161) * 28;
    const bool has_no_ending = letter >= 0xac00 && letter <= 0xd7a3 && (letter - 0xac00) % 28 == 0;
    return has_no_ending && next > 0x11a7 && next <= 0x11a7 + 27 ? letter + next - 0x11a7 : 0;
}

wchar_t accent_compose(wchar_t letter, wchar_t next)
{
    for (size_t i = 0; i < LENGTH_OF(accents); i++)
        for (const wchar_t *pair = accents[i].pairs; accents[i].accent == next && *pair; pair += 2)
            if (pair[0] == letter)
                return pair[1];
    return hangul_compose(letter, next);
}
