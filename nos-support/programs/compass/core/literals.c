/* The literal block. As in COMPASS, an item shares any run of words that is already there, and may
 * overlap the last ones. */
#include "nos-support/programs/compass/core/assembler.h"

/* How many words of the item match from here on. Gives -1 if one differs. */
static int matching_words(const Pass *p, const Literal *literal) {
    int count = 0;
    for (; literal != NULL && count < p->item_words; literal = literal->following) {
        if (literal->value != p->item[count++]) {
            return -1;
        }
    }
    return count;
}

static void append(Assembler *a, word value) {
    Pass *p = a->now;
    Literal *literal = asm_port_allocate(a->port, sizeof(Literal), ASM_FOR_PASS);
    Literal **bucket = &p->literals[asm_hash(value, SMALL_BUCKETS)];
    literal->value = value;
    literal->offset = a->blocks[p->literal_block].length++;
    literal->next = *bucket;
    *bucket = literal;
    if (p->last_literal == NULL) {
        p->first_literal = literal;
    } else {
        p->last_literal->following = literal;
    }
    p->last_literal = literal;
}

/* Gives the early address of the last data item, in the literal block. */
void asm_literal(Assembler *a, Value *address) {
    Pass *p = a->now;
    int offset = a->blocks[p->literal_block].length;
    int shared = 0;
    p->started = true;
    if (p->item_words == 0 || offset > CPU_ADDRESSES) {
        asm_error(a, 'A',
                  p->item_words == 0 ? "a literal is empty" : "there are too many literals");
        p->item_words = 0;
    }

    /* The chain runs from the last word to the first, and the first match is wanted. */
    const Literal *literal = p->literals[asm_hash(p->item[0], SMALL_BUCKETS)];
    for (; literal != NULL; literal = literal->next) {
        int count = matching_words(p, literal);
        if (count > 0) {
            offset = literal->offset;
            shared = count;
        }
    }
    for (int i = shared; i < p->item_words; i++) {
        append(a, p->item[i]);
    }
    asm_clear_value(address);
    address->number = (word)offset;
    address->block = p->literal_block;
    address->weight = 1;
    address->is_address = true;
}

/* At the end of a group of blocks, which leaves the pool empty for the next. */
void asm_store_literals(Assembler *a) {
    Pass *p = a->now;
    const Block *block = &a->blocks[p->literal_block];
    for (const Literal *literal = p->first_literal; literal != NULL; literal = literal->following) {
        asm_store_word(a, p->literal_section, block, literal->offset,
                       rotate_left(literal->value, 60 - asm_word_bits(a)));
        p->literals[asm_hash(literal->value, SMALL_BUCKETS)] = NULL;
    }
    p->first_literal = p->last_literal = NULL;
}
