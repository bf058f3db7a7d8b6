#include "nos-support/programs/update/syntax.h"

#include "nos-support/programs/update/options.h"

Syntax syntax;
bool sixty_three;

void start_syntax(void) {
    syntax = (Syntax){options.master, true, options.mixed_case};
    sixty_three = options.character_set == 3;
}

void adopt_syntax(const UpdateLibrary *library) {
    syntax.master = library->master;
    syntax.mixed_case = syntax.mixed_case || library->mixed_case;
    sixty_three = library->sixty_three;
}

void allow_abbreviations(bool allowed) {
    syntax.abbreviations = allowed;
}

int directive_of(const word *text, int words) {
    return card_directive(&syntax, text, words);
}

void scan_operands(Operands *operands, const word *text, int words) {
    card_operands(&syntax, operands, text, words);
}

Declaration declaration_of(const word *text, int words) {
    return card_declaration(&syntax, text, words);
}

static bool starts_as_comment(word first) {
    return FIRST_CODE(first) == syntax.master &&
           FIRST_CODE(rotate_left(first, 6)) == options.comment;
}

bool is_plain_comment(word first) {
    int third = FIRST_CODE(rotate_left(first, 12));
    return starts_as_comment(first) &&
           (third == 0 || third == DISPLAY_BLANK || third == CODE_COMMA);
}

bool has_comment_mark(word first) {
    return starts_as_comment(first) && options.comment > DISPLAY_ZERO + 9;
}

int directive_of_any_length(const word *text, int words) {
    Syntax abbreviated = {syntax.master, true, syntax.mixed_case};
    return card_directive(&abbreviated, text, words);
}

int expand_card(word *to, const word *text, int words) {
    int length = expand_text(to, text, words);
    if (rarely(sixty_three)) {
        replace_code(to, length, COLON_63, 0);
    }
    return length;
}
