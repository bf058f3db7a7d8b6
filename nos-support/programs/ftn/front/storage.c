/* Positions count characters, ten to a word. Equivalenced names are joined in trees, in which each
 * knows its distance from its parent, and each tree is then placed as a whole. */
#include "nos-support/programs/ftn/front/storage.h"
#include "nos-support/formats/binary/tables.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/front/declare.h"
#include "nos-support/programs/ftn/front/expression.h"
#include "nos-support/programs/ftn/front/scan.h"

typedef struct Member {
    Symbol *symbol;
    struct Member *next;
} Member;

typedef struct CommonBlock {
    int place;
    Member *first;
    Member **next_link;
    struct CommonBlock *next;
} CommonBlock;

/* An equivalenced name. The fields after `distance` are for the root of a tree. */
typedef struct Partner {
    Symbol *symbol;
    struct Partner *next;
    struct Partner *parent;
    long distance;
    long low;
    long high;
    long position;
    int place;
    const Origin *origin;
} Partner;

/* One name in an EQUIVALENCE list. Its subscripts mean nothing until its dimensions are known. */
typedef struct Mention {
    struct Mention *next;
    Partner *partner;
    const Origin *origin; /* NULL except in the first of a list */
    int count;
    long *subscripts;
    long first_character;
} Mention;

static CommonBlock *blocks;
static Partner *partners;
static Mention *mentions;
static Mention **next_mention;

void start_storage(void) {
    blocks = NULL;
    partners = NULL;
    mentions = NULL;
    next_mention = &mentions;
}

static CommonBlock *block_named(word name) {
    int place = common_place(name);
    CommonBlock *block = blocks;
    while (block != NULL && block->place != place) {
        block = block->next;
    }
    if (place == NO_PLACE) {
        fail("THERE ARE MORE THAN %d COMMON BLOCKS", COMMON_LIMIT);
        return blocks;
    }
    if (block == NULL) {
        block = arena_take_zeroed(&unit_arena, WORDS_OF(CommonBlock));
        block->place = place;
        block->next_link = &block->first;
        block->next = blocks;
        blocks = block;
    }
    return block;
}

/* After the first slash. FTN also has numbered blocks. */
static word read_block_name(void) {
    word name = BLANK_COMMON_NAME;
    if (is_digit_character(*cursor)) {
        char digits[8];
        format_text(digits, sizeof digits, "%d", (int)(read_digits() % 10000000));
        name = name_of(digits);
    } else if (*cursor != '/') {
        name = read_name();
    }
    expect('/');
    return name;
}

static void check_shareable(Symbol *symbol) {
    require_storage(symbol);
    if ((symbol->flags & IS_DUMMY) != 0) {
        fail("THE DUMMY ARGUMENT %N CANNOT SHARE STORAGE", symbol->name);
    }
}

void common_statement(void) {
    CommonBlock *block = NULL;
    do {
        if (accept('/')) {
            block = block_named(read_block_name());
        }
        block = block != NULL ? block : block_named(BLANK_COMMON_NAME);
        Symbol *symbol = read_declarator();
        check_shareable(symbol);
        if ((symbol->flags & (IS_IN_COMMON | IS_RESULT)) != 0) {
            fail("%N IS ALREADY IN COMMON, OR NAMES THE FUNCTION", symbol->name);
        }
        if (!failed) {
            symbol->flags |= IS_IN_COMMON;
            Member *member = arena_take_zeroed(&unit_arena, WORDS_OF(Member));
            member->symbol = symbol;
            *block->next_link = member;
            block->next_link = &member->next;
        }
    } while (accept(',') || *cursor == '/');
}

static Partner *partner_for(Symbol *symbol, const Origin *origin) {
    Partner *partner = partners;
    if ((symbol->flags & IS_EQUIVALENCED) != 0) {
        while (partner->symbol != symbol) {
            partner = partner->next;
        }
        return partner;
    }
    symbol->flags |= IS_EQUIVALENCED;
    partner = arena_take_zeroed(&unit_arena, WORDS_OF(Partner));
    partner->symbol = symbol;
    partner->origin = origin;
    partner->next = partners;
    partners = partner;
    return partner;
}

static long read_position(void) {
    long value = read_integer_constant();
    if (value > 10 * LARGEST_ADDRESS || value < -10 * LARGEST_ADDRESS) {
        fail("A SUBSCRIPT IS TOO LARGE");
        return 1;
    }
    return value;
}

static void read_mention(const Origin *origin, bool is_first) {
    long subscripts[MOST_DIMENSIONS];
    Mention *mention = arena_take_zeroed(&unit_arena, WORDS_OF(Mention));
    Symbol *symbol = symbol_named(read_name());
    check_shareable(symbol);
    if (*cursor == '(' && *find_outside(cursor + 1, ':') != ':') {
        do {
            cursor++;
            subscripts[mention->count++] = read_position();
        } while (*cursor == ',' && mention->count < MOST_DIMENSIONS);
        expect(')');
    }
    if (accept('(')) {
        mention->first_character = *cursor != ':' ? read_position() - 1 : 0;
        expect(':');
        if (*cursor != ')') {
            read_position();
        }
        expect(')');
    }
    if (failed) {
        return;
    }
    mention->subscripts = arena_take(&unit_arena, mention->count);
    for (int i = 0; i < mention->count; i++) {
        mention->subscripts[i] = subscripts[i];
    }
    mention->partner = partner_for(symbol, origin);
    mention->origin = is_first ? origin : NULL;
    *next_mention = mention;
    next_mention = &mention->next;
}

void equivalence_statement(void) {
    Origin *origin = arena_take(&unit_arena, WORDS_OF(Origin));
    *origin = *here();
    do {
        expect('(');
        read_mention(origin, true);
        expect(',');
        do {
            read_mention(origin, false);
        } while (accept(','));
        expect(')');
    } while (accept(','));
}

static void place_symbol(Symbol *symbol, int place, long position) {
    position = position <= 10 * LARGEST_ADDRESS ? position : 0;
    symbol->place = place;
    symbol->offset = (small)(position / 10);
    symbol->flags ^= (first_character(symbol) ^ (int)(position % 10)) << FIRST_CHARACTER_SHIFT;
}

static long whole_words(long characters) {
    return (characters + 9) / 10;
}

static void lay_out_block(const CommonBlock *block) {
    long position = 0;
    for (const Member *member = block->first; member != NULL; member = member->next) {
        position = member->symbol->type == CHARACTER ? position : 10 * whole_words(position);
        place_symbol(member->symbol, block->place, position);
        position += storage_size(member->symbol);
    }
    extend_common(block->place, whole_words(position));
}

/* A single subscript counts elements, whatever the array's rank. */
static long offset_of(const Mention *mention, const Origin *origin) {
    const Symbol *symbol = mention->partner->symbol;
    long element = 0;
    if (mention->count > (symbol->kind == ARRAY ? symbol->shape->rank : 0)) {
        report(FATAL, origin, "%N HAS TOO MANY SUBSCRIPTS", symbol->name);
        return 0;
    }
    for (int i = 0; i < mention->count; i++) {
        const Dimension *dimension = &symbol->shape->dimensions[i];
        element += (mention->subscripts[i] - dimension->lower.value) * dimension->stride.value;
    }
    element = element > 10 * LARGEST_ADDRESS || element < -10 * LARGEST_ADDRESS
                  ? 10 * LARGEST_ADDRESS
                  : element;
    return element * element_size(symbol) + mention->first_character;
}

/* Adds the partner's distance from its root to *distance. */
static Partner *root_of(Partner *partner, long *distance) {
    for (; partner->parent != NULL; partner = partner->parent) {
        *distance += partner->distance;
    }
    return partner;
}

static void join_mentions(void) {
    Partner *anchor = NULL;
    const Origin *origin = NULL;
    long anchor_distance = 0;
    for (const Mention *mention = mentions; mention != NULL; mention = mention->next) {
        origin = mention->origin != NULL ? mention->origin : origin;
        long distance = offset_of(mention, origin);
        Partner *root = root_of(mention->partner, &distance);
        if (mention->origin != NULL) {
            anchor = root;
            anchor_distance = distance;
        } else if (root != anchor) {
            root->parent = anchor;
            root->distance = anchor_distance - distance;
        } else if (distance != anchor_distance) {
            report(FATAL, origin, "THE EQUIVALENCES OF %N CONTRADICT EACH OTHER",
                   mention->partner->symbol->name);
        }
    }
}

/* Widens the root's span to take the partner in, and ties it to any storage that this has. */
static void measure(Partner *partner) {
    const Symbol *symbol = partner->symbol;
    long distance = 0;
    Partner *root = root_of(partner, &distance);
    long end = distance + storage_size(symbol);
    root->low = distance < root->low ? distance : root->low;
    root->high = end > root->high ? end : root->high;
    if (symbol->place == NO_PLACE) {
        return;
    }
    long position = 10 * symbol->offset + first_character(symbol) - distance;
    if (root->place != NO_PLACE && (root->place != symbol->place || root->position != position)) {
        report(FATAL, partner->origin, "THE EQUIVALENCE OF %N CONTRADICTS COMMON", symbol->name);
    }
    root->place = symbol->place;
    root->position = position;
}

static void place_partner(Partner *partner) {
    Symbol *symbol = partner->symbol;
    long distance = 0;
    Partner *root = root_of(partner, &distance);
    if (root->place == NO_PLACE) {
        long before = whole_words(0 - root->low);
        root->place = AREA_DATA;
        root->position = 10 * (reserve(AREA_DATA, before + whole_words(root->high)) + before);
    }
    long position = root->position + distance;
    if (position < 0) {
        report(FATAL, partner->origin, "%N WOULD START BEFORE ITS COMMON BLOCK", symbol->name);
        position = 0;
    } else if (symbol->type != CHARACTER && position % 10 != 0) {
        report(FATAL, partner->origin, "%N WOULD NOT START AT THE START OF A WORD", symbol->name);
    }
    place_symbol(symbol, root->place, position);
    if (is_common(root->place)) {
        extend_common(root->place, whole_words(position + storage_size(symbol)));
    }
}

void lay_out_storage(void) {
    for (const CommonBlock *block = blocks; block != NULL; block = block->next) {
        lay_out_block(block);
    }
    join_mentions();
    for (Partner *partner = partners; partner != NULL; partner = partner->next) {
        measure(partner);
    }
    for (Partner *partner = partners; partner != NULL; partner = partner->next) {
        place_partner(partner);
    }
}
