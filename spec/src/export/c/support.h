/*
 * A layout is held as its stored bytes, NAME_SIZE of them, which need no alignment.
 *
 * - A setter returns false, and changes nothing, if the value does not fit.
 * - A getter that takes `value` by pointer and returns bool fails on a malformed field.
 * - A decimal number is given without its point: 12.50 in a field of two places is 1250.
 * - Text, dates and bytes are copied as they are stored, with no conversion and no terminator.
 * - The `index` of an array's element must be below the field's COUNT.
 */

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifndef METKA_SUPPORT_1
#define METKA_SUPPORT_1

/* Bits are counted through the bytes: from the top of each, or if `little` from the bottom. */
static inline uint64_t metka_get(const uint8_t *bytes, size_t start, size_t width, bool little)
{
    size_t count = (start % 8 + width + 7) / 8;
    size_t shift = little ? start % 8 : count * 8 - start % 8 - width;
    uint64_t word = 0;
    for (size_t i = 0; i < count; i++)
        word = word << 8 | bytes[start / 8 + (little ? count - 1 - i : i)];
    return word >> shift & UINT64_MAX >> (64 - width);
}

static inline bool metka_set(uint8_t *bytes, size_t start, size_t width, bool little, uint64_t value)
{
    size_t count = (start % 8 + width + 7) / 8;
    size_t shift = little ? start % 8 : count * 8 - start % 8 - width;
    uint64_t mask = UINT64_MAX >> (64 - width);
    if (value > mask)
        return false;
    for (size_t i = 0; i < count; i++) {
        uint8_t *byte = &bytes[start / 8 + (little ? i : count - 1 - i)];
        *byte = (uint8_t)((*byte & ~(mask << shift >> 8 * i)) | value << shift >> 8 * i);
    }
    return true;
}

static inline int64_t metka_get_signed(const uint8_t *bytes, size_t start, size_t width, bool little)
{
    uint64_t bits = metka_get(bytes, start, width, little), sign = UINT64_C(1) << (width - 1);
    return bits & sign ? -(int64_t)(~bits & (sign - 1)) - 1 : (int64_t)bits;
}

static inline bool metka_set_signed(uint8_t *bytes, size_t start, size_t width, bool little, int64_t value)
{
    uint64_t mask = UINT64_MAX >> (64 - width);
    return (value < 0 ? ~(uint64_t)value : (uint64_t)value) <= mask >> 1
        && metka_set(bytes, start, width, little, (uint64_t)value & mask);
}

static inline bool metka_all(const uint8_t *field, size_t length, uint8_t byte)
{
    while (length > 0 && field[length - 1] == byte)
        length--;
    return length == 0;
}

static inline bool metka_set_text(uint8_t *field, size_t room, uint8_t pad, const void *text, size_t length)
{
    if (length > room)
        return false;
    memmove(field, text, length);
    memset(field + length, pad, room - length);
    return true;
}

/* Which of `count` values, laid end to end, the field holds. */
static inline bool metka_get_choice(const uint8_t *field, size_t length, const char *values, int count, int *value)
{
    for (int i = 0; i < count; i++)
        if (memcmp(field, values + (size_t)i * length, length) == 0) {
            *value = i;
            return true;
        }
    return false;
}

static inline bool metka_set_choice(uint8_t *field, size_t length, const char *values, int count, int value)
{
    return value >= 0 && value < count && metka_set_text(field, length, 0, values + (size_t)value * length, length);
}

#endif
