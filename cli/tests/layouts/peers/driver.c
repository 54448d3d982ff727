/* Reads lines of a layout's number and its bytes in hex. The test fills in the words in capitals. */
#include <inttypes.h>
#include <stdio.h>

#include HEADER

#define UNSIGNED(value) printf("%" PRIu64, (uint64_t)(value))
#define SIGNED(value) printf("%" PRId64, (int64_t)(value))
#define FIELD(name) \
    char inner[256]; \
    snprintf(inner, sizeof inner, "%s%s.", path, name); \
    printf(" %s%s=", path, name)

static void hex(const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        printf("%02x", bytes[i]);
}

VISITORS

static const struct {
    void (*visit)(const char *path, const uint8_t *in, uint8_t *out);
    void (*init)(uint8_t *bytes);
    size_t size;
} layouts[] = {LAYOUTS};

int main(void)
{
    uint8_t in[256], out[256];
    size_t number;
    while (scanf("%zu", &number) == 1) {
        for (size_t i = 0; i < layouts[number].size; i++)
            assert(scanf("%2" SCNx8, &in[i]) == 1);
        layouts[number].visit("", in, out);
        printf(" ");
        hex(out, layouts[number].size);
        layouts[number].init(out);
        printf(" ");
        hex(out, layouts[number].size);
        printf("\n");
    }
    return 0;
}
