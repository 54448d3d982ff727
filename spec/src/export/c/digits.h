#ifndef METKA_DIGITS_1
#define METKA_DIGITS_1

enum metka_sign { METKA_UNSIGNED, METKA_MINUS, METKA_LEADING, METKA_TRAILING };

/* A code's `glyphs` are its digits, the digits punched plus and minus, and these. */
enum { METKA_PUNCHED_PLUS = 10, METKA_PUNCHED_MINUS = 20, METKA_SPACE = 30, METKA_PLUS_SIGN, METKA_MINUS_SIGN };

static inline int metka_glyph(const uint8_t *glyphs, uint8_t byte)
{
    int glyph = 0;
    while (glyph <= METKA_MINUS_SIGN && glyphs[glyph] != byte)
        glyph++;
    return glyph;
}

/* Whether a number has at most this many digits, and a sign that can be written. */
static inline bool metka_fits(int64_t value, size_t digits, enum metka_sign sign)
{
    int64_t limit = 1;
    while (digits-- > 0)
        limit *= 10;
    return value < limit && value > (sign == METKA_UNSIGNED ? -1 : -limit);
}

static inline bool metka_get_decimal(const uint8_t *field, size_t length, const uint8_t *glyphs, enum metka_sign sign, bool spaces, int64_t *value)
{
    size_t at = 0;
    int64_t number = 0;
    int mark = METKA_PLUS_SIGN;
    if (sign == METKA_TRAILING)
        mark = metka_glyph(glyphs, field[--length]);
    while (spaces && at < length && field[at] == glyphs[METKA_SPACE])
        at++;
    if (at < length && (sign == METKA_LEADING || (sign == METKA_MINUS && field[at] == glyphs[METKA_MINUS_SIGN])))
        mark = metka_glyph(glyphs, field[at++]);
    if (at == length || (mark != METKA_PLUS_SIGN && mark != METKA_MINUS_SIGN))
        return false;
    for (; at < length; at++) {
        int digit = metka_glyph(glyphs, field[at]);
        if (digit > 9)
            return false;
        number = number * 10 + digit;
    }
    *value = mark == METKA_MINUS_SIGN ? -number : number;
    return true;
}

static inline bool metka_set_decimal(uint8_t *field, size_t length, const uint8_t *glyphs, enum metka_sign sign, bool spaces, int64_t value)
{
    size_t before = sign == METKA_LEADING || (sign == METKA_MINUS && value < 0), after = sign == METKA_TRAILING;
    size_t at = length - after;
    uint8_t mark = glyphs[value < 0 ? METKA_MINUS_SIGN : METKA_PLUS_SIGN];
    if (!metka_fits(value, at - before, sign))
        return false;
    memset(field, glyphs[METKA_SPACE], length);
    value = value < 0 ? -value : value;
    do
        field[--at] = glyphs[value % 10];
    while ((value /= 10) != 0 || (!spaces && at > before));
    if (before || after)
        field[before ? at - 1 : length - 1] = mark;
    return true;
}

static inline bool metka_get_zoned(const uint8_t *field, size_t length, const uint8_t *glyphs, enum metka_sign sign, int64_t *value)
{
    int64_t number = 0;
    bool negative = false;
    for (size_t at = 0; at < length; at++) {
        int glyph = metka_glyph(glyphs, field[at]);
        bool punched = sign != METKA_UNSIGNED && at == (sign == METKA_LEADING ? 0 : length - 1);
        if (glyph >= (punched ? METKA_SPACE : METKA_PUNCHED_PLUS))
            return false;
        negative = negative || glyph >= METKA_PUNCHED_MINUS;
        number = number * 10 + glyph % 10;
    }
    *value = negative ? -number : number;
    return true;
}

static inline bool metka_set_zoned(uint8_t *field, size_t length, const uint8_t *glyphs, enum metka_sign sign, int64_t value)
{
    int punch = value < 0 ? METKA_PUNCHED_MINUS : METKA_PUNCHED_PLUS;
    if (!metka_fits(value, length, sign))
        return false;
    value = value < 0 ? -value : value;
    for (size_t at = length; at-- > 0; value /= 10) {
        bool punched = sign != METKA_UNSIGNED && at == (sign == METKA_LEADING ? 0 : length - 1);
        field[at] = glyphs[value % 10 + (punched ? punch : 0)];
    }
    return true;
}

static inline bool metka_get_packed(const uint8_t *field, size_t length, enum metka_sign sign, int64_t *value)
{
    int64_t number = 0;
    int mark = field[length - 1] & 0xF;
    bool negative = mark == 0xB || mark == 0xD;
    if (mark <= 9 || (negative && sign == METKA_UNSIGNED))
        return false;
    for (size_t at = 0; at < 2 * length - 1; at++) {
        int digit = field[at / 2] >> (at % 2 ? 0 : 4) & 0xF;
        if (digit > 9)
            return false;
        number = number * 10 + digit;
    }
    *value = negative ? -number : number;
    return true;
}

static inline bool metka_set_packed(uint8_t *field, size_t length, enum metka_sign sign, int64_t value)
{
    int64_t low = sign == METKA_UNSIGNED ? 0xF : value < 0 ? 0xD : 0xC;
    if (!metka_fits(value, 2 * length - 1, sign))
        return false;
    value = value < 0 ? -value : value;
    for (size_t at = length; at-- > 0; low = value / 10 % 10, value /= 100)
        field[at] = (uint8_t)(value % 10 << 4 | low);
    return true;
}

#endif
