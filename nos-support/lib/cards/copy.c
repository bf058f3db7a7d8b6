#include "nos-support/lib/cards/copy.h"

#include "nos-support/lib/text.h"

enum { GROUP = 4 };

#ifdef __CDC6600__
/* Takes a multiple of GROUP, not 0, and reads GROUP words beyond them. */
void move_groups(word *to, const word *from, int count) __asm__("MOVE");
#else
#define move_groups copy_words
#endif

void write_many_words(File *file, const word *from, int count) {
    while (count >= 2 * GROUP) {
        word *to = file_room(file, GROUP);
        int room = (int)(file->put_end - to);
        int part = (room < count - GROUP ? room : count - GROUP) & ~(GROUP - 1);
        move_groups(to, from, part);
        file->put = to + part;
        from += part;
        count -= part;
    }
    write_words(file, from, count);
}
