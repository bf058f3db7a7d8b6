/* The statements that place data or reserve storage. */
#include "nos-support/programs/compass/core/assembler.h"

enum { STORAGE_LIMIT = 0400000 };

static int storage_count(Assembler *a) {
    word number;
    asm_begin_code(a, true);
    asm_absolute(a, EVALUATE_EARLY, 60, &number);
    asm_expect_end(a);
    int count = asm_to_int(number);
    if (count < -STORAGE_LIMIT || count > STORAGE_LIMIT) {
        asm_error(a, 'A', "the number of words is larger than memory");
        return 0;
    }
    return count;
}

static void bss_pseudo(Assembler *a) {
    Value shown;
    asm_clear_value(&shown);
    int count = storage_count(a);
    if (count < 0) {
        asm_error(a, '7', "the number of words is negative, so the counter goes back");
    }
    shown.number = asm_from_int(count);
    asm_list_value(a, &shown);
    asm_set_counter(a, asm_block(a)->counter + count);
}

static void bssz_pseudo(Assembler *a) {
    int count = storage_count(a);
    a->now->listed.first_row_only = true;
    if (count < 0) {
        asm_error(a, 'A', "the number of words is negative");
    }
    asm_emit_zeros(a, count);
}

static void emit_item(Assembler *a) {
    for (int i = 0; i < a->now->item_words; i++) {
        asm_emit(a, a->now->item[i], asm_word_bits(a));
    }
}

static void data_pseudo(Assembler *a) {
    asm_begin_code(a, true);
    a->now->listed.first_row_only = true;
    if (asm_ends_operand(*a->now->at)) {
        asm_error(a, '8', "DATA has no items, so it makes no word");
    }
    do {
        if (!asm_ends_subfield(*a->now->at)) {
            asm_data_item(a);
            emit_item(a);
        }
    } while (asm_accept(a, ','));
    if (!asm_ends_operand(*a->now->at)) {
        asm_error(a, 'A', "a data item is a number or a string; use CON for an expression");
    }
}

/* DIS count,text fills that many words; DIS ,/text/ makes a line that ends in a zero byte. */
static void dis_pseudo(Assembler *a) {
    Pass *p = a->now;
    int per_word = asm_word_bits(a) / 6;
    asm_begin_code(a, true);
    p->listed.first_row_only = true;
    int count = asm_count(a, STATEMENT_LIMIT / per_word) * per_word;
    if (!asm_expect_comma(a)) {
        return;
    }
    if (count > 0) {
        asm_string_item(a, 'H', p->at, asm_length(p->at), count);
    } else {
        const char *text;
        int delimiter = *p->at != 0 ? (int)*p->at++ : 0;
        int length = asm_scan_delimited(a, delimiter, &text);
        if (length < 0) {
            return;
        }
        asm_string_item(a, 'C', text, length, length);
    }
    emit_item(a);
}

static void emit_expression(Assembler *a, int width) {
    Value value;
    asm_expression(a, EVALUATE_LATE, width, &value);
    asm_emit_value(a, &value, width);
}

static void con_pseudo(Assembler *a) {
    asm_begin_code(a, true);
    do {
        emit_expression(a, asm_word_bits(a));
    } while (asm_accept(a, ','));
    asm_expect_end(a);
}

/* The width is one element, because a slash would otherwise divide it. */
static int field_width(Assembler *a) {
    Pass *p = a->now;
    int length = 0;
    while (p->at[length] != '/' && !asm_ends_subfield(p->at[length])) {
        length++;
    }
    const char *rest = p->at + length;
    asm_copy(p->scratch, p->at, length);
    p->at = p->scratch;
    int width = asm_count(a, STORAGE_LIMIT);
    asm_expect_end(a);
    p->at = rest;
    if (width > 60 || !asm_accept(a, '/')) {
        asm_error(a, 'V', "a VFD field is written width/value, with a width of up to 60");
        return -1;
    }
    return width;
}

/* A location of - means the next parcel, or in a PP program the next word. */
static void vfd_pseudo(Assembler *a) {
    Pass *p = a->now;
    bool minus = p->label_length == 1 && p->label[0] == '-';
    asm_begin_code(a, p->kind == PROGRAM_PP && minus);
    if (minus && p->kind != PROGRAM_PP && asm_block(a)->used % 15 != 0) {
        asm_emit(a, 0, 15 - asm_block(a)->used % 15);
    }
    do {
        int width = field_width(a);
        if (width < 0) {
            return;
        }
        emit_expression(a, width);
        if (p->at[0] == ',' && asm_ends_operand(p->at[1])) {
            asm_error(a, '8',
                      "the operand ends after a comma, and what follows a blank is a comment");
            return;
        }
    } while (asm_accept(a, ','));
    asm_expect_end(a);
}

/* The items stay together in the literal block, and the location symbol names the first. */
static void lit_pseudo(Assembler *a) {
    Pass *p = a->now;
    word words[100];
    int count = 0;
    Value address;
    do {
        asm_data_item(a);
        if (count + p->item_words > COUNT_OF(words)) {
            asm_error(a, 'F', "LIT can make at most 100 words");
            return;
        }
        for (int i = 0; i < p->item_words; i++) {
            words[count++] = p->item[i];
        }
    } while (asm_accept(a, ','));
    asm_expect_end(a);
    for (p->item_words = 0; p->item_words < count; p->item_words++) {
        p->item[p->item_words] = words[p->item_words];
    }
    asm_literal(a, &address);
    asm_define(a, asm_label_name(a), &address, 0);
    asm_list_value(a, &address);
}

const Pseudo asm_data_pseudos[] = {
    {"BSS", bss_pseudo}, {"BSSZ", bssz_pseudo},    {"DATA", data_pseudo},
    {"DIS", dis_pseudo}, {"CON", con_pseudo},      {"VFD", vfd_pseudo},
    {"LIT", lit_pseudo}, {"R=", asm_set_register}, {NULL, NULL},
};
