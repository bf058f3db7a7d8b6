#include "nos-support/programs/bridge/source.h"

Source source;

void set_line_text(SourceLine *line, const word *compressed, int words) {
    line->length = expand_text(line->text, compressed, words);
    if (!(source.deck_flags & DECK_IS_MIXED_CASE)) {
        line->length = trimmed_length(line->text, line->length);
    }
    if (source.deck_flags & DECK_IS_63) {
        replace_code(line->text, line->length, COLON_63, 0);
    }
}
