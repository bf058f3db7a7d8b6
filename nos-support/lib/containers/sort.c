#include "nos-support/lib/containers/sort.h"

#include "nos-support/lib/text.h"

void sort_words(word *items, word *spare, int count, bool (*precedes)(word a, word b)) {
    if (count < 2) {
        return;
    }
    int half = count >> 1;
    word *right = items + half;
    const word *end = items + count;
    sort_words(items, spare, half, precedes);
    sort_words(right, spare, count - half, precedes);
    if (!precedes(*right, right[-1])) {
        return;
    }
    copy_words(spare, items, half);
    for (const word *left = spare; left < spare + half;) {
        *items++ = right < end && precedes(*right, *left) ? *right++ : *left++;
    }
}
