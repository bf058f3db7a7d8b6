#include "emu/bridge/history.h"

#include "devices/media/charset.h"
#include "devices/media/tape/scan.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* HISTORY's limits on a line's length and changes keep every item within this. */
enum { MOST_ITEM_WORDS = 2048 };

typedef struct Decoder {
    RecordSink sink; /* first, so that its functions can find the rest */
    HistoryListener *listener;
    int deck_flags;
    uint64_t item[MOST_ITEM_WORDS];
    size_t item_words;
    int turns[MOST_ITEM_WORDS];
    char text[MOST_ITEM_WORDS * CHARACTERS_PER_WORD + 1];
} Decoder;

static size_t item_length(uint64_t header) {
    size_t text_words = ((size_t)ITEM_B(header) + CHARACTERS_PER_WORD - 1) / CHARACTERS_PER_WORD;
    switch (ITEM_TAG(header)) {
    case ITEM_LINE:
        return 1 + ITEM_A(header) + text_words;
    case ITEM_PLAIN:
        return 1 + text_words;
    case ITEM_GAP:
        return 1;
    default:
        return 2;
    }
}

/* A pair that stands for a control character stays as its two codes, as it does for --get. */
static size_t join_pairs(char *text, size_t length, bool keeps_form_feeds) {
    size_t kept = 0;
    for (size_t i = 0; i < length; i++) {
        int pair = (text[i] == '^' || text[i] == '@') && i + 1 < length
                       ? ascii_from_6_12(ascii_to_display(text[i]), ascii_to_display(text[i + 1]))
                       : NO_CODE;
        bool is_shown = (pair >= ' ' && pair <= '~') || (pair == '\f' && keeps_form_feeds);
        text[kept++] = (char)(is_shown ? pair : text[i]);
        i += is_shown;
    }
    return kept;
}

/* Two lower-case letters in a row; one caret before a letter may be only an exponent. */
static bool has_lower_case(const char *text) {
    for (const char *caret = strchr(text, '^'); caret; caret = strchr(caret + 1, '^')) {
        if (isupper(caret[1]) && caret[2] == '^' && isupper(caret[3])) {
            return true;
        }
    }
    return false;
}

static void take_line(Decoder *decoder, const uint64_t *words, size_t length, size_t turn_count) {
    HistoryListener *listener = decoder->listener;
    bool is_marked = decoder->deck_flags & DECK_IS_MIXED_CASE;
    char *text = decoder->text;
    for (char *at = text; at < text + length; words++) {
        for (int position = 0; position < CHARACTERS_PER_WORD; position++) {
            *at++ = display_to_ascii[display_code_at(*words, position)];
        }
    }
    for (size_t i = 0; (decoder->deck_flags & DECK_IS_63) && i < length; i++) {
        text[i] = (char)(text[i] == '%' ? ':' : text[i]);
    }
    while (!is_marked && length > 0 && text[length - 1] == ' ') {
        length--;
    }
    length = is_marked || listener->ascii ? join_pairs(text, length, is_marked) : length;
    text[length] = '\0';
    if (!is_marked && !listener->ascii && !listener->saw_lower_case) {
        listener->saw_lower_case = has_lower_case(text);
    }
    if (listener->line) {
        listener->line(listener->context, text, length, decoder->turns, turn_count);
    }
}

static void take_named_item(Decoder *decoder, const uint64_t *item) {
    const HistoryListener *listener = decoder->listener;
    char name[CHARACTERS_PER_WORD + 1];
    int tag = ITEM_TAG(*item);
    display_name(item[1], CHARACTERS_PER_WORD, name);
    decoder->deck_flags = tag == ITEM_DECK ? ITEM_A(*item) : decoder->deck_flags;
    if (tag == ITEM_DECK && listener->deck) {
        listener->deck(listener->context, name, ITEM_A(*item));
    } else if (tag == ITEM_SET && listener->set) {
        listener->set(listener->context, ITEM_B(*item), ITEM_A(*item), name);
    } else if (tag == ITEM_NOTE && listener->note) {
        listener->note(listener->context, ITEM_A(*item), name);
    }
}

static void take_item(Decoder *decoder, const uint64_t *item) {
    const HistoryListener *listener = decoder->listener;
    if (ITEM_TAG(*item) == ITEM_PLAIN) {
        decoder->turns[0] = ITEM_A(*item);
        take_line(decoder, item + 1, ITEM_B(*item), 1);
    } else if (ITEM_TAG(*item) == ITEM_LINE) {
        for (int i = 0; i < ITEM_A(*item); i++) {
            decoder->turns[i] = ITEM_B(item[1 + i]);
        }
        take_line(decoder, item + 1 + ITEM_A(*item), ITEM_B(*item), ITEM_A(*item));
    } else if (ITEM_TAG(*item) != ITEM_GAP) {
        take_named_item(decoder, item);
    } else if (listener->gap) {
        listener->gap(listener->context);
    }
}

static void take_words(RecordSink *sink, const uint64_t *words, size_t count) {
    Decoder *decoder = (Decoder *)sink;
    for (size_t i = 0; i < count && decoder->item_words < MOST_ITEM_WORDS; i++) {
        decoder->item[decoder->item_words++] = words[i];
        if (decoder->item_words == item_length(decoder->item[0])) {
            take_item(decoder, decoder->item);
            decoder->item_words = 0;
        }
    }
}

static void take_end(RecordSink *sink, int level) {
    (void)sink;
    (void)level;
}

bool history_read(FILE *tape, HistoryListener *listener, Problem *problem) {
    Decoder *decoder = allocate_zeroed(sizeof *decoder);
    TapeScan scan = {.sink = &decoder->sink};
    decoder->sink = (RecordSink){take_words, take_end};
    decoder->listener = listener;
    rewind(tape);
    tape_scan(tape, &scan);
    bool is_whole = decoder->item_words == 0 && findings_damage(&scan.findings) == 0;
    free(decoder);
    return is_whole || problem_set(problem, "the library's history is incomplete");
}
