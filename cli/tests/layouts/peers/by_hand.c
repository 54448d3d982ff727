/* Values worked out from the documents, with all the headers in one program. */
#include <stdio.h>

#include "elbrus.h"
#include "labels.h"
#include "medley.h"

static void printer(void)
{
    /* Section 3.1: type 4 in bits 63-59, process 5 in 58-50, address 280H in 32-21, model 2 in 8-1. */
    const uint8_t word[] = {0x10, 0x0A, 0x00, 0x00, 0x28, 0x00, 0x00, 0x02};
    const uint8_t too_wide[] = {0x10, 0x00};
    uint8_t entry[ELBRUS_PRINTER_ENTRY_SIZE], address[ELBRUS_PHYSICAL_ADDRESS_SIZE];

    elbrus_physical_address_init(address);
    assert(elbrus_physical_address_set_channel(address, 2));
    assert(elbrus_physical_address_set_controller(address, 8));
    elbrus_printer_entry_init(entry);
    assert(elbrus_printer_entry_set_process(entry, 5));
    assert(elbrus_printer_entry_set_address(entry, address));
    assert(elbrus_printer_entry_set_model(entry, ELBRUS_PRINTER_MODEL_EC7033));

    assert(!elbrus_printer_entry_set_process(entry, 512));
    assert(!elbrus_printer_entry_set_process(entry, 0x10001));
    assert(!elbrus_printer_entry_set_address(entry, too_wide));
    assert(memcmp(entry, word, sizeof word) == 0);

    assert(elbrus_printer_entry_matches(entry) && !elbrus_tape_entry_matches(entry));
    assert(elbrus_device_entry_member(entry) == ELBRUS_DEVICE_ENTRY_IS_PRINTER_ENTRY);
    entry[0] = 0x18;
    assert(elbrus_device_entry_member(entry) == ELBRUS_DEVICE_ENTRY_IS_UNKNOWN);
}

static void label(void)
{
    uint8_t bytes[LABELS_HDR2_SIZE];

    labels_hdr2_init(bytes);
    assert(labels_hdr2_set_record_format(bytes, LABELS_RECORD_FORMAT_VARIABLE));
    assert(labels_hdr2_set_block_length(bytes, 2048));
    assert(labels_hdr2_set_record_length(bytes, 84));
    assert(labels_hdr2_set_system_use(bytes, "AB", 2));

    assert(!labels_hdr2_set_record_format(bytes, 4));
    assert(!labels_hdr2_set_block_length(bytes, 100000));
    assert(!labels_hdr2_set_block_length(bytes, -1));
    assert(!labels_hdr2_set_system_use(bytes, bytes, 36));
    assert(memcmp(bytes, "HDR2D0204800084AB ", 18) == 0);

    assert(labels_label_member(bytes) == LABELS_LABEL_IS_HDR2);
    bytes[3] = '9';
    assert(labels_label_member(bytes) == LABELS_LABEL_IS_HDR_N);
    bytes[3] = '0';
    assert(labels_label_member(bytes) == LABELS_LABEL_IS_UNKNOWN);
}

static void limits(void)
{
    uint8_t big[MEDLEY_BIG_SIZE] = {0}, wide[MEDLEY_WIDE_SIZE] = {0}, numbers[MEDLEY_NUMBERS_SIZE];

    assert(medley_big_set_delta(big, 1023) && !medley_big_set_delta(big, 1024));
    assert(medley_big_set_delta(big, -1024) && !medley_big_set_delta(big, -1025));
    assert(medley_wide_set_signed(wide, INT64_MIN) && medley_wide_get_signed(wide) == INT64_MIN);
    assert(medley_numbers_set_minus(numbers, -999) && !medley_numbers_set_minus(numbers, -1000));
    assert(medley_numbers_set_leading(numbers, 99) && !medley_numbers_set_leading(numbers, 100));
    assert(!medley_numbers_set_packed(numbers, INT64_MIN) && !medley_numbers_set_packed_bare(numbers, -1));
    assert(medley_numbers_set_packed(numbers, -12345));
    assert(memcmp(numbers + MEDLEY_NUMBERS_PACKED_OFFSET, "\x12\x34\x5D", 3) == 0);
}

int main(void)
{
    printer();
    label();
    limits();
    printf("done\n");
    return 0;
}
