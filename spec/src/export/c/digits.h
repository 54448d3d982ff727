#ifndef METKA_DIGITS_1
#define METKA_DIGITS_1

enum metka_notation { METKA_DECIMAL, METKA_ZONED, METKA_PACKED };
enum metka_sign { METKA_UNSIGNED, METKA_MINUS, METKA_LEADING, METKA_TRAILING };

/* How a number is written. A `plain` one admits only the spelling that its setter writes. */
struct metka_digits {
    enum metka_notation notation;
    enum metka_sign sign;
    bool spaces, plain;
    uint8_t zero, space, plus, minus;
};

/* The digits with a plus punched over them, and with a minus, as ASCII has them. */
#define METKA_PUNCHED "{ABCDEFGHI}JKLMNOPQRpqrstuvwxy"

/* The sign of a number is first found as the half-byte of packed decimal. */
enum { METKA_NO_SIGN = 0xF, METKA_POSITIVE = 0xC, METKA_NEGATIVE = 0xD };

static inline int metka_sign_of(const struct metka_digits *form, uint8_t byte)
{
    return byte == form->space ? METKA_NO_SIGN : byte == form->plus ? METKA_POSITIVE : byte == form->minus ? METKA_NEGATIVE : 0;
}

static inline size_t metka_skip_spaces(const struct metka_digits *form, const uint8_t *field, size_t at, size_t end)
{
    while (at < end && field[at] == form->space)
        at++;
    return at;
}

/* A punched digit as EBCDIC has it: the sign, then the digit. */
static inline int metka_unpunch(const struct metka_digits *form, uint8_t byte)
{
    if (form->zero != '0')
        return byte;
    for (int i = 0; i < 30; i++)
        if (METKA_PUNCHED[i] == byte)
            return (i < 10 ? METKA_POSITIVE : METKA_NEGATIVE) << 4 | i % 10;
    return byte >> 4 == 3 ? METKA_NO_SIGN << 4 | (byte & 0xF) : 0;
}

static inline bool metka_set_digits(uint8_t *field, size_t length, const struct metka_digits *form, int64_t value)
{
    bool has_plus = form->sign == METKA_LEADING || form->sign == METKA_TRAILING;
    int sign = value < 0 ? METKA_NEGATIVE : has_plus ? METKA_POSITIVE : METKA_NO_SIGN;
    size_t apart = form->notation == METKA_DECIMAL && sign != METKA_NO_SIGN;
    size_t after = apart && form->sign == METKA_TRAILING, at = length - after;
    int64_t limit = 1;
    for (size_t room = form->notation == METKA_PACKED ? 2 * length - 1 : length - apart; room > 0; room--)
        limit *= 10;
    if (value >= limit || value <= (form->sign == METKA_UNSIGNED ? -1 : -limit))
        return false;
    value = value < 0 ? -value : value;

    if (form->notation == METKA_PACKED) {
        for (int64_t low = sign; at > 0; low = value / 10 % 10, value /= 100)
            field[--at] = (uint8_t)(value % 10 << 4 | low);
        return true;
    }
    memset(field, form->space, length);
    do
        field[--at] = (uint8_t)(form->zero + value % 10);
    while ((value /= 10) != 0 || (!form->spaces && at > apart - after));
    if (apart) {
        at = after ? length - 1 : form->sign == METKA_MINUS ? at - 1 : 0;
        field[at] = sign == METKA_NEGATIVE ? form->minus : form->plus;
    } else if (sign != METKA_NO_SIGN) {
        uint8_t *punched = form->sign == METKA_LEADING ? field : field + length - 1;
        int digit = *punched & 0xF;
        *punched = (uint8_t)(form->zero != '0' ? sign << 4 | digit : METKA_PUNCHED[digit + (sign == METKA_NEGATIVE ? 10 : 0)]);
    }
    return true;
}

static inline bool metka_get_digits(const uint8_t *field, size_t length, const struct metka_digits *form, int64_t *value)
{
    size_t at = metka_skip_spaces(form, field, 0, length), end = length;
    size_t punched = form->sign == METKA_LEADING ? 0 : length - 1;
    int sign = METKA_NO_SIGN;
    int64_t number = 0;
    uint8_t usual[20];

    if (form->notation == METKA_PACKED) {
        sign = field[length - 1] & 0xF;
        at = 0;
        end = 2 * length - 1;
    } else if (form->notation == METKA_ZONED) {
        sign = metka_unpunch(form, field[punched]) >> 4;
    } else if (form->sign == METKA_TRAILING) {
        sign = metka_sign_of(form, field[--end]);
    } else if (at < end && metka_sign_of(form, field[at]) != 0) {
        sign = metka_sign_of(form, field[at]);
        at = metka_skip_spaces(form, field, at + 1, end);
    } else if (form->sign == METKA_LEADING && at == 0) {
        return false;
    }
    if (sign <= 9 || at >= end)
        return false;

    for (; at < end; at++) {
        int digit = form->notation == METKA_PACKED ? field[at / 2] >> (at % 2 ? 0 : 4) & 0xF
            : form->notation == METKA_ZONED && at == punched ? metka_unpunch(form, field[at]) & 0xF
            : field[at] - form->zero;
        if (digit < 0 || digit > 9)
            return false;
        number = number * 10 + digit;
    }
    if (sign == METKA_NEGATIVE || sign == 0xB) {
        if (form->sign == METKA_UNSIGNED)
            return false;
        number = -number;
    }
    if (form->plain && !(metka_set_digits(usual, length, form, number) && memcmp(usual, field, length) == 0))
        return false;
    *value = number;
    return true;
}

#endif
