#include "text/unit_names.h"

#include "text/decode.h"
#include "text/words.h"

#include <string.h>

enum { METRIC, IMPERIAL };

/* The spellings are in small letters, between spaces. */
static const struct {
    const char *spellings, *meaning;
    aw_name_kind kind;
    bool imperial;
    const char *other;
} names[] = {
    {" in inch inches \" '' ", "in", AW_NAME_PLAIN, IMPERIAL},
    {" ft f foot feet ' ", "ft", AW_NAME_PLAIN, IMPERIAL},
    {" yd yard ", "yd", AW_NAME_PLAIN, IMPERIAL},
    {" mi mile ", "mi", AW_NAME_PLAIN, IMPERIAL},
    {" mil thou ", "mil", AW_NAME_PLAIN, IMPERIAL},
    {" uin microinch microinches ", "mil/1000", AW_NAME_PLAIN, IMPERIAL},
    {" micron ", "um"},
    {" nm ", "nm", .other = "N.m"},
    {" cc ccm ", "cm3"},
    {" gal gallon ", "231 in3", AW_NAME_PLAIN, IMPERIAL, "cm/s2"},
    {" min minute ", "min"},
    {" h hr hour ", "h"},
    {" g ", "g", AW_NAME_MASS, .other = "standard_free_fall"},
    {" gr gm grm ", "g", AW_NAME_MASS},
    {" k kilo ", "kg", AW_NAME_MASS, .other = "K"},
    {" t tonne mt ", "Mg", AW_NAME_MASS},
    {" ton ", "Mg", AW_NAME_TON},
    {" lb lbm pound ", "lb", AW_NAME_MASS, IMPERIAL},
    {" lbf poundforce ", "lbf", AW_NAME_FORCE, IMPERIAL},
    {" kip klb klbf kilopound ", "kip", AW_NAME_FORCE, IMPERIAL},
    {" kgf kp kilopond ", "kgf", AW_NAME_FORCE},
    {" gf ", "kgf/1000", AW_NAME_FORCE},
    {" tf tonnef ", "1000 kgf", AW_NAME_FORCE},
    {" tonf ", "1000 kgf", AW_NAME_TON},
    {" dyn dyne ", "dyne", AW_NAME_FORCE},
    {" kn ", "kN", AW_NAME_FORCE, .other = "knot"},
    {" knm ", "kN.m"},
    {" psi psia psig ", "psi"},
    {" ksi kpsi ", "ksi"},
    {" msi mpsi ", "1000 ksi"},
    {" psf ", "lbf/ft2"},
    {" ksf ", "kip/ft2"},
    {" tsf ", "2000 lbf/ft2"},
    {" ksc ", "kgf/cm2"},
    {" atm ", "atm"},
    {" pcf ", "lb/ft3", AW_NAME_MASS},
    {" pci ", "lb/in3", AW_NAME_MASS},
    {" pcy ", "lb/yd3", AW_NAME_MASS},
    {" kcf ", "1000 lb/ft3", AW_NAME_MASS},
    {" ppg ", "lb/(231 in3)", AW_NAME_MASS},
    {" sg ", "g/cm3"},
    {" fps ", "ft/s"},
    {" kft ", "1000 ft", AW_NAME_PLAIN, IMPERIAL},
    {" ips ", "in/s"},
    {" mps ", "m/s"},
    {" kph kmh kmph ", "km/h"},
    {" mph ", "mi/h"},
    {" uspf usft ", "us/ft"},
    {" cycle cyc rev revolution turn rotation ", "s/s", AW_NAME_CYCLE},
    {" cps rps ", "1/s", AW_NAME_CYCLE},
    {" cpm rpm vpm ", "1/min", AW_NAME_CYCLE},
    {" rad radian ", "rad", AW_NAME_ANGLE},
    {" deg degree ° ", "degree", AW_NAME_ANGLE},
    {" % percent pct ", "percent"},
    {" microstrain ustrain uε ue ppm ", "ppm"},
    {" - # count ratio none unitless dimensionless normalized normalised arb strain ", "s/s"},
};

/* The units that take a prefix. */
static const struct {
    const char *symbols, *words, *meaning;
    aw_name_kind kind;
    bool never_mega;
} stems[] = {
    {" m ", " meter metre ", "m", .never_mega = true},
    {" s sec ", " second sec ", "s", .never_mega = true},
    {" l ", " liter litre ", "L", .never_mega = true},
    {" g ", " gram gramme ", "g", AW_NAME_MASS},
    {" n ", " newton ", "N", AW_NAME_FORCE},
    {" pa ", " pascal ", "Pa"},
    {" hz ", " hertz ", "Hz"},
    {" bar ", " bar ", "bar"},
};

static const char *const prefixes[][3] = {
    {"", "", ""},       {"k", "kilo", "k"},   {"c", "centi", "c"}, {"m", "milli", "m"},
    {"m", "mega", "M"}, {"g", "giga", "G"},   {"u", "micro", "u"}, {"n", "nano", "n"},
    {"d", "deci", "d"}, {"da", "deca", "da"}, {"h", "hecto", "h"}};

static bool is_listed(const char *list, const char *word)
{
    return *word && strstr(list, aw_phrase_of(" %s ", word).text);
}

static bool find_name(const char *small, aw_unit_name *out)
{
    for (int k = 0; k < AW_COUNT(names); k++)
        if (is_listed(names[k].spellings, small)) {
            *out = (aw_unit_name){aw_phrase_of("%s", names[k].meaning), names[k].other, NULL,
                                  names[k].kind, names[k].imperial};
            return true;
        }
    return false;
}

/* A word that is all in small letters does not tell milli from mega. Only for pascals is one of
 * them out of the question. */
static const char *milli_or_mega(const char *word, int stem, aw_unit_name *out)
{
    const char *meaning = stems[stem].meaning;
    if (stems[stem].never_mega)
        return "m";
    if (*word == 'M' || strncmp(word, "mpa", 3) == 0)
        return "M";
    if (*meaning < 'a' && word[1] >= 'a')
        out->doubt = *meaning == 'N' ? "MN for meganewtons, or mN for millinewtons"
                                     : "MHz for megahertz, or mHz for millihertz";
    return "m";
}

static bool find_prefixed(const char *word, const char *small, aw_unit_name *out)
{
    for (int k = 0; k < 2 * AW_COUNT(prefixes) * AW_COUNT(stems); k++) {
        int stem = k % AW_COUNT(stems), spelt = k / AW_COUNT(stems) % 2;
        const char *const *prefix = prefixes[k / AW_COUNT(stems) / 2];
        size_t length = strlen(prefix[spelt]);
        if (strncmp(small, prefix[spelt], length) != 0 ||
            !is_listed(spelt ? stems[stem].words : stems[stem].symbols, small + length))
            continue;
        *out = (aw_unit_name){.kind = stems[stem].kind};
        out->meaning = aw_phrase_of(
            "%s%s", !spelt && *prefix[0] == 'm' ? milli_or_mega(word, stem, out) : prefix[2],
            stems[stem].meaning);
        return true;
    }
    return false;
}

aw_unit_name aw_unit_name_of(const char *word)
{
    aw_unit_name found = {aw_phrase_of("%s", word)};
    aw_phrase small = found.meaning;
    for (char *c = small.text; *c; c++)
        *c = (char)(*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
    if (find_name(small.text, &found) || find_prefixed(word, small.text, &found))
        return found;
    /* "ps" and "hs" are times, and no plurals. */
    size_t length = strlen(small.text);
    if (length > 2 && small.text[length - 1] == 's') {
        small.text[length - 1] = '\0';
        if (!find_name(small.text, &found))
            find_prefixed(word, small.text, &found);
    }
    return found;
}

aw_phrase aw_unit_plain_text(const char *text)
{
    static const char *const signs[][2] = {
        {"\u00B5", "u"}, {"\u03BC", "u"}, {"\u039C", "u"}, {"¹", "1"},     {"²", "2"},
        {"³", "3"},      {"⁻", "-"},      {"·", "."},      {"⋅", "."},     {"∙", "."},
        {"×", "."},      {"∕", "/"},      {"″", "\""},     {"”", "\""},    {"′", "'"},
        {"’", "'"},      {"º", "°"},      {"/C3", "/cc"},  {"/c3", "/cc"}, {"a.u.", "-"},
        {"㎩", "Pa"},    {"㎪", "kPa"},   {"㎫", "MPa"},   {"㎬", "GPa"},  {"㎛", "um"},
        {"㎜", "mm"},    {"㎝", "cm"},    {"㎞", "km"},    {"㎟", "mm2"},  {"㎠", "cm2"},
        {"㎡", "m2"},    {"㎣", "mm3"},   {"㎤", "cm3"},   {"㎥", "m3"},   {"㏄", "cc"},
        {"㎏", "kg"},    {"㎱", "ns"},    {"㎲", "us"},    {"㎳", "ms"},   {"㎐", "Hz"},
        {"㎑", "kHz"},   {"㎒", "MHz"},   {"㎧", "m/s"},   {"㎨", "m/s2"}};
    aw_phrase copy = aw_phrase_of("%s", text), out = {""};
    aw_plain_signs(copy.text);
    size_t length = 0;
    for (const char *c = aw_trim(copy.text); *c && length + 8 < sizeof out.text;) {
        int k = 0;
        while (k < AW_COUNT(signs) && strncmp(c, signs[k][0], strlen(signs[k][0])) != 0)
            k++;
        if (k == AW_COUNT(signs)) {
            out.text[length++] = *c++;
            continue;
        }
        length += aw_print(out.text + length, 8, "%s", signs[k][1]);
        c += strlen(signs[k][0]);
    }
    return out;
}
