#ifndef METKA_SCATTERED_1
#define METKA_SCATTERED_1

/* A number whose bits are not neighbours. `places` has 8 * byte + bit for each, from the lowest.
 * It is collected in `number`, a little-endian word, above `zeros` bits that are not stored. */
static inline void metka_collect(const uint8_t *bytes, const uint8_t *places, size_t width, size_t zeros, uint8_t number[8])
{
    memset(number, 0, 8);
    for (size_t i = 0; i < width; i++)
        metka_set(number, zeros + i, 1, true, metka_get(bytes, places[i], 1, true));
}

static inline bool metka_spread(uint8_t *bytes, const uint8_t *places, size_t width, size_t zeros, const uint8_t number[8])
{
    if (zeros > 0 && metka_get(number, 0, zeros, true) != 0)
        return false;
    for (size_t i = 0; i < width; i++)
        metka_set(bytes, places[i], 1, true, metka_get(number, zeros + i, 1, true));
    return true;
}

#endif
