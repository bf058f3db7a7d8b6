#include "nos-support/kernel/storage/seal.h"

#include "nos-support/kernel/layout/low_core.h"
#include "nos-support/lib/requests.h"
#include "nos-support/lib/text.h"

/* Of 64 words: the last times 3, the one before times 5 and so on, modulo 2^60 - 1. */
word weighted_sum(const word *words) __asm__("SECSUM");

/* A factor of 2^60 - 1, so that the end-around carries of the sum do not matter, and one in which
 * 2 has order 60, so that no two bits of a word count the same. */
enum { MODULUS = 32513, TWO_TO_THE_30 = (1 << 30) % MODULUS };

/* A skip reads only heads. Giving a full sector a kind of its own makes a flipped bit in the
 * length show there too. */
enum { SECTOR_FULL = 3 };

#define CHECK_BITS ((word)077747600)

int head_words(word head) {
    return (int)(head & 0177);
}

bool head_is_sealed(word head) {
    return (head & CHECK_BITS) != 0;
}

int head_kind(word head) {
    int kind = (int)(head >> 12 & 3);
    bool may_be_full = head_is_sealed(head) && head_words(head) == PRU_WORDS;
    if ((kind == SECTOR_FULL) != may_be_full) {
        return SECTOR_UNWRITTEN;
    }
    return kind == SECTOR_FULL ? SECTOR_DATA : kind;
}

static word sum_of(int words, const Buffer *buffer, const word *data) {
    static word whole[PRU_WORDS];
    int before_limit = (int)(buffer->limit - data);
    if (words == PRU_WORDS && before_limit >= PRU_WORDS) {
        return weighted_sum(data);
    }
    int first_part = words < before_limit ? words : before_limit;
    copy_words(whole, data, first_part);
    copy_words(whole + first_part, buffer->first, words - first_part);
    fill_words(whole + words, 0, PRU_WORDS - words);
    return weighted_sum(whole);
}

static inline word head_for(word sum, int place, int kind, int words) {
    int total = (int)(sum >> 30) * TWO_TO_THE_30 + (int)(sum & 07777777777) +
                (place * 4 + kind) * 128 + words;
    word check = ((word)(total % MODULUS) + 1) & 077777;
    return (check & 077740) << 9 | (word)kind << 12 | (check & 037) << 7 | (word)words;
}

word seal_sector(int place, int kind, int words, const Buffer *buffer, const word *data) {
    return head_for(sum_of(words, buffer, data), place, words == PRU_WORDS ? SECTOR_FULL : kind,
                    words);
}

int sound_full_sectors(int place, const volatile word *heads, const word *data, int most) {
    int count = 0;
    for (; count < most; count++) {
        word head =
            head_for(weighted_sum(data + count * PRU_WORDS), place + count, SECTOR_FULL, PRU_WORDS);
        if (rarely((head ^ heads[count]) & 077777777)) {
            break;
        }
    }
    return count;
}
