/* READ and WRITE with no format. Each CHARACTER element is filled out to whole words. A piece of a
 * record ends where the stream's buffer does, so its control word can be completed in place. */
#include "nos-support/programs/ftnlib/files/pages.h"
#include "nos-support/programs/ftnlib/io/control_word.h"
#include "nos-support/programs/ftnlib/io/statement.h"

static void start_piece(Stream *stream) {
    stream_room(stream);
    io.control_word = stream->next++;
}

static void end_piece(Dataset *dataset, int place) {
    int words = (int)(dataset->stream.next - io.control_word);
    *io.control_word = control_word(place, dataset->last_piece, words - 1);
    dataset->last_piece = words;
}

static void write_words(Dataset *dataset, const word *from, int count) {
    Stream *stream = &dataset->stream;
    for (small part; count > 0; from += part, count -= part) {
        if (stream->next == stream->end) {
            end_piece(dataset, io.continues ? MIDDLE_PIECE : FIRST_PIECE);
            start_piece(stream);
            io.continues = true;
        }
        part = (small)(stream->end - stream->next < count ? stream->end - stream->next : count);
        copy_words(stream->next, from, part);
        stream->next += part;
    }
}

static void read_control_word(Dataset *dataset) {
    word control = 0;
    stream_read(&dataset->stream, &control, 1);
    int place = place_of_piece(control);
    if (!is_control_word(control) || (place >= MIDDLE_PIECE) != io.continues) {
        io_error(NOT_UNFORMATTED, TEXT("THE DATA WAS NOT WRITTEN BY AN UNFORMATTED WRITE."));
    }
    io.continues = place == FIRST_PIECE || place == MIDDLE_PIECE;
    io.words_left = words_in_piece(control);
    dataset->last_piece = io.words_left + 1;
}

static _Noreturn void too_short(void) {
    io_error(RECORD_TOO_SHORT, TEXT("THE LIST IS LONGER THAN THE RECORD."));
}

static void read_words(Dataset *dataset, word *to, int count) {
    for (int part; count > 0; to += part, count -= part) {
        if (io.words_left == 0) {
            if (!io.continues) {
                too_short();
            }
            read_control_word(dataset);
        }
        part = io.words_left < count ? io.words_left : count;
        io.words_left -= part;
        if (stream_read(&dataset->stream, to, part) < part) {
            too_short();
        }
    }
}

static void move_direct(Dataset *dataset, word *words, int count) {
    if (count > io.words_left) {
        io_error(io.writing ? RECORD_TOO_LONG : RECORD_TOO_SHORT,
                 TEXT("THE LIST IS LONGER THAN THE RECORD OF # WORDS."), dataset->record_length);
    }
    if (io.writing) {
        pages_write(&dataset->stream, io.address, words, count);
    } else if (!pages_read(&dataset->stream, io.address, words, count)) {
        io_error(NO_SUCH_RECORD, TEXT("RECORD # HAS NOT BEEN WRITTEN."), dataset->next_record - 1);
    }
    io.address += count;
    io.words_left -= count;
}

static void move_words(word *words, int count) {
    if (io.dataset->direct) {
        move_direct(io.dataset, words, count);
    } else if (io.writing) {
        write_words(io.dataset, words, count);
    } else {
        read_words(io.dataset, words, count);
    }
}

static void move_elements(Item *item, int count) {
    if (item->type != IO_CHARACTER) {
        move_words(item->place.at, count * words_in_element(item));
        return;
    }
    for (; count > 0; count--, next_element(item)) {
        for (String text = item->place; text.length > 0;) {
            word characters = io.writing ? take_word(&text) : 0;
            move_words(&characters, 1);
            if (!io.writing) {
                put_word(&text, characters);
            }
        }
    }
}

static void finish_record(void) {
    Dataset *dataset = io.dataset;
    if (dataset->direct) {
        for (word zero = 0; io.writing && io.words_left > 0;) {
            move_direct(dataset, &zero, 1);
        }
    } else if (io.writing) {
        end_piece(dataset, io.continues ? LAST_PIECE : WHOLE_RECORD);
    } else {
        while (stream_read(&dataset->stream, NULL, io.words_left), io.continues) {
            read_control_word(dataset);
        }
    }
}

static int transfer(const word *list, bool writing) {
    list = begin_transfer(list, writing, BINARY_RECORDS);
    Dataset *dataset = io.dataset;
    if (!dataset || dataset->stream.terminal) {
        io_error(WRONG_ACCESS, TEXT("AN UNFORMATTED TRANSFER NEEDS A FILE."));
    }
    io.continues = false;
    if (dataset->direct) {
        io.words_left = dataset->record_length;
        io.address = (dataset->next_record++ - 1) * dataset->record_length;
    } else if (writing) {
        start_piece(&dataset->stream);
    } else {
        need_data();
        read_control_word(dataset);
    }
    io.move = move_elements;
    io.finish = finish_record;
    return move_items(list);
}

ENTRY(int, unformatted_input, "INPB.", (const word *list)) {
    return transfer(list, false);
}

ENTRY(int, unformatted_output, "OUTB.", (const word *list)) {
    return transfer(list, true);
}
