/* Sources and sinks of cards (datasets.h). */
#include "nos-support/lib/fields.h"
#include "nos-support/programs/updtx/chain.h"
#include "nos-support/programs/updtx/datasets.h"
#include "nos-support/programs/updtx/report.h"

static Source *new_source(word dd) {
    Source *source = allocate(sizeof(Source));
    source->dd = dd;
    return source;
}

Source *open_sequential(const DataSet *dataset) {
    Source *source = new_source(dataset->dd);
    if (dataset->file != 0) {
        source->file = file_open(dataset->file, NORMAL_BUFFER);
        if (dataset->file != NAME("INPUT")) {
            file_seek(source->file, 1); /* so that it keeps a place of its own */
        }
    }
    return source;
}

Source *open_member(word dd, Library *library, int index, const Card *quoted) {
    Source *source = new_source(dd);
    source->member = member_open(library, index);
    const MemberInfo *info = &source->member->info;
    if (info->form != MEMBER_TEXT || info->code != CODE_DISPLAY) {
        char name[MEMBER_NAME_SIZE];
        member_name(library, index, name);
        report(ERROR, quoted, "MEMBER %s HOLDS %s, NOT CARDS.", name,
               info->form == MEMBER_TEXT ? "6/12 TEXT" : "BINARY RECORDS");
        close_source(source);
        return NULL;
    }
    return source;
}

Source *open_named(word dd, const char *name, int version, const Card *quoted) {
    const DataSet *dataset = input_dataset(dd, quoted);
    if (!dataset) {
        return NULL;
    }
    if (!dataset->library) {
        report(SEVERE, quoted, "%N IS NOT PARTITIONED.", dd);
        return NULL;
    }
    int index = require_version(dd, dataset->library, name, version, quoted);
    return index >= 0 ? open_member(dd, dataset->library, index, quoted) : NULL;
}

static void close_file(Source *source) {
    if (source->file->name == NAME("INPUT")) {
        file_next(source->file);
    } else {
        file_rewind(source->file);
    }
    file_close(source->file);
    source->file = NULL;
}

void close_source(Source *source) {
    if (source) {
        if (source->file) {
            close_file(source);
        }
        member_close(source->member);
        release(source);
    }
}

static int read_sequential(Source *source, word **text) {
    while (source->file) {
        int length = read_line(source->file, text);
        if (length >= 0) {
            return length;
        }
        if (source->file->name == NAME("INPUT") || file_next(source->file) != MARK_RECORD) {
            close_file(source);
        }
    }
    return -1;
}

bool read_card(Source *source, Card *card) {
    word *text;
    int length =
        source->member ? member_read_line(source->member, &text) : read_sequential(source, &text);
    if (length < 0) {
        return false;
    }
    card->too_long = length > CARD_COLUMNS && trimmed_length(text, length) > CARD_COLUMNS;
    if (length >= CARD_COLUMNS) {
        copy_words(card->text, text, CARD_WORDS);
    } else {
        copy_words(card->text, text, TENTH(length + 9));
        pad_text(card->text, length, CARD_COLUMNS);
        /* LIBMNT keeps a line's number beside its text. */
        int number = source->member ? source->member->number : 0;
        if (number > 0 && card_field(card) == BLANK_FIELD) {
            set_card_field(card, number_field(number));
        }
    }
    card->dd = source->dd;
    card->ordinal = ++source->ordinal;
    card->number = NO_NUMBER;
    card->old_number = NO_NUMBER;
    card->was = NO_NUMBER;
    card->action = UNTOUCHED;
    card->level = 0;
    card->restamp = false;
    card->resequenced = false;
    return true;
}

bool card_fits(const Card *card) {
    if (card->too_long) {
        report(ERROR, card, "THE CARD HAS MORE THAN 80 COLUMNS.");
    }
    return !card->too_long;
}

void sink_open(Sink *sink, DataSet *dataset, word work_file) {
    *sink = (Sink){dataset};
    if (dataset->library) {
        sink->member = member_create(dataset->library);
    } else if (dataset->file != 0) {
        sink->work = file_open(work_file, NORMAL_BUFFER);
        file_control(work_file, CIO_RETURN);
    }
}

void sink_write(Sink *sink, const word *text) {
    int length = (text[CARD_WORDS - 1] & 077) != DISPLAY_BLANK ? CARD_COLUMNS
                                                               : trimmed_length(text, CARD_COLUMNS);
    sink->cards++;
    if (sink->member) {
        member_write_line(sink->member, text, length, 0);
    } else if (sink->work) {
        write_line(sink->work, text, length);
    }
}

/* The results of one run follow each other in one record. */
static void append_work(DataSet *dataset, File *work) {
    file_rewind(work);
    if (sysprint && dataset->file == sysprint->file->name) {
        word *text;
        for (int length; (length = read_line(work, &text)) >= 0;) {
            list_line(sysprint, text, length);
        }
        return;
    }
    if (!dataset->writer) {
        dataset->writer = file_open(dataset->file, NORMAL_BUFFER);
        if (dataset->file != NAME("OUTPUT")) {
            file_rewind(dataset->writer);
        }
    }
    copy_rest(work, dataset->writer);
}

void sink_store(Sink *sink, const char *name, int version, MemberInfo *info) {
    if (sink->member) {
        store_version(sink->dataset->library, sink->member, name, version, info);
        sink->member = NULL;
    } else if (sink->work) {
        append_work(sink->dataset, sink->work);
    }
    sink_discard(sink);
}

void sink_discard(Sink *sink) {
    member_discard(sink->member);
    file_return(sink->work);
    sink->member = NULL;
    sink->work = NULL;
}
