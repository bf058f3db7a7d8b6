/* An exit is loaded into the heap when it is first named, and stays for the run. */
#include "nos-support/programs/updtx/exits.h"
#include "nos-support/formats/binary/linker.h"
#include "nos-support/formats/binary/module_reader.h"
#include "nos-support/lib/machine.h"
#include "nos-support/lib/name.h"
#include "nos-support/programs/updtx/datasets.h"
#include "nos-support/programs/updtx/report.h"

#define PROGRAM_COPY NAME("ZZZZUSR")
#define TOO_LARGE "IS TOO LARGE, OR HAS A BAD LOADER TABLE"

enum { MESSAGE_WORDS = 10 };

int enter_exit(UserCall *call, int address) __asm__("CALLEX");

typedef struct Loaded {
    word name;
    int address;
    struct Loaded *next;
} Loaded;

static Loaded *loaded;

/* What is wrong with the program that was found, or NULL. */
static const char *load_problem;

/* Takes from the heap a block that covers these addresses, and points to the first. */
static word *reserve(int first, int end) {
    word *block = try_allocate((end - address_of(data_end)) * (int)sizeof(word));
    if (!block || address_of(block) > first) {
        release(block);
        return NULL;
    }
    block = reallocate(block, (end - address_of(block)) * (int)sizeof(word));
    return block + (first - address_of(block));
}

/* Returns the entry point, or 0 if this is no absolute program of that name or with that entry. */
static int load_absolute(const word *record, int length, word name) {
    int prefix = prefix_length(record, length);
    const word *table = record + prefix;
    length -= prefix;
    int entries = length > 0 ? (int)(table[0] & ADDRESS_FIELD) : 0;
    if (entries == 0 || entries >= length || table_type(table[0]) != LOADER_ABSOLUTE) {
        return 0;
    }
    int first = (int)(table[0] >> 18 & ADDRESS_FIELD);
    int end = first + length;
    int start = prefix > 1 && record[PREFIX_NAME] == name ? (int)(table[1] & ADDRESS_FIELD) : 0;
    for (int i = 1; i <= entries; i++) {
        int address = (int)(table[i] & ADDRESS_FIELD);
        start = (table[i] & NAME_BITS) == name ? address : start;
        end = (table[i] & NAME_BITS) == NAME("MFL=") && address > end ? address : end;
    }
    word *place = start != 0 && first > address_of(data_end) ? reserve(first, end) : NULL;
    if (place) {
        copy_words(place, table, length);
    } else if (start != 0) {
        load_problem = "IS ABSOLUTE, AND THE MEMORY AT ITS ORIGIN IS NOT FREE";
    }
    return place ? start : 0;
}

/* Hands the file's relocatable programs to one of the linker's passes. If `absolute_name` is not 0,
 * stops at an absolute program of that name and returns its entry point. */
static int read_programs(File *file, Linker *linker, int (*pass)(Linker *, const word *),
                         word absolute_name) {
    word *record = NULL;
    int start = 0;
    file_rewind(file);
    while (start == 0 && !load_problem && file_has_record(file)) {
        int length = read_whole_record(file, &record);
        int status = linker_each_table(linker, record, length, pass);
        if (status == LINK_NOT_RELOCATABLE) {
            start = absolute_name != 0 ? load_absolute(record, length, absolute_name) : 0;
        } else if (status != LINK_DONE) {
            load_problem =
                status == LINK_DUPLICATE ? "IS ON A FILE WITH A DUPLICATE ENTRY POINT" : TOO_LARGE;
        }
    }
    release(record);
    return start;
}

/* The programs are placed twice: to learn their size, and in the block that they are given. */
static int load_relocatable(File *file, Linker *linker, word name) {
    int cursor = 0;
    if (linker_next_needed(linker, &cursor) != 0) {
        load_problem = "HAS AN UNRESOLVED EXTERNAL";
        return 0;
    }
    bool fits = linker_place(linker) == LINK_DONE;
    if (linker_entry_address(linker, name) < 0) {
        return 0;
    }
    word *block = fits ? try_allocate((linker->end - linker->origin) * (int)sizeof(word)) : NULL;
    if (!block) {
        load_problem = TOO_LARGE;
        return 0;
    }
    linker->origin = address_of(block);
    linker_place(linker);
    read_programs(file, linker, linker_load, 0);
    linker_finish(linker);
    copy_words(block, linker->image.items, linker->image.count);
    return load_problem ? 0 : linker_entry_address(linker, name);
}

static int load_from(File *file, word name) {
    Linker linker = {.resize = resize_in_heap};
    int start = read_programs(file, &linker, linker_declare, name);
    if (start == 0 && !load_problem) {
        start = load_relocatable(file, &linker, name);
    }
    linker_release(&linker);
    return start;
}

/* A member library must have a binary member of the exit's name. */
static int load_member(Library *library, word name) {
    char text[11];
    format_text(text, COUNT_OF(text), "%N", name);
    int index = library_find(library, text);
    if (index < 0) {
        return 0;
    }
    MemberReader *reader = member_open(library, index);
    File *copy = file_open(PROGRAM_COPY, SMALL_BUFFER);
    file_control(PROGRAM_COPY, CIO_RETURN);
    while (reader->info.form == MEMBER_BINARY && member_record_to_file(reader, copy)) {
    }
    member_close(reader);
    int start = load_from(copy, name);
    file_return(copy);
    return start;
}

static int load_exit(word name, const Card *quoted) {
    word dd = find_dataset(NAME("STEPLIB")) ? NAME("STEPLIB") : NAME("JOBLIB");
    const DataSet *dataset = find_dataset(dd) ? input_dataset(dd, quoted) : NULL;
    word from = dataset ? dataset->file : NAME("LGO");
    int start = 0;
    load_problem = NULL;
    if (command_failed) {
        return 0;
    }
    if (dataset && dataset->library) {
        start = load_member(dataset->library, name);
    } else if (from != 0 && file_flags(from) != 0) {
        File *file = file_open(from, SMALL_BUFFER);
        start = load_from(file, name);
        file_rewind(file);
        file_close(file);
    }
    if (start == 0 && load_problem) {
        report(ERROR, quoted, "USER EXIT %N %s.", name, load_problem);
    } else if (start == 0) {
        report(ERROR, quoted, "USER EXIT %N IS NOT ON FILE %N.", name, from);
    }
    return start;
}

static int exit_address(word name, const Card *quoted) {
    for (const Loaded *known = loaded; known; known = known->next) {
        if (known->name == name) {
            return known->address;
        }
    }
    int address = load_exit(name, quoted);
    if (address != 0) {
        Loaded *known = allocate(sizeof(Loaded));
        *known = (Loaded){name, address, loaded};
        loaded = known;
    }
    return address;
}

void start_exit(Exit *exit, word name, word code, int seq1, int seq2, const Card *quoted) {
    exit->name = name;
    exit->address = exit_address(name, quoted);
    exit->call.code = rotate_left(blank_filled(code), 6 * name_length(code));
    exit->call.command_work = 0;
    exit->call.seq1 = seq1;
    exit->call.seq2 = seq2;
}

static void list_message(const word *text) {
    int words = 1;
    while (words < MESSAGE_WORDS && (text[words - 1] & 07777) != 0) {
        words++;
    }
    list_line(sysprint, text, zline_length(text, words));
}

int call_exit(Exit *exit, const Card *card, word *text, bool global) {
    UserCall *call = &exit->call;
    word copy[CARD_WORDS];
    call->old_card = global ? text : copy;
    call->new_card = text;
    fill_words(text, BLANKS, CARD_WORDS);
    copy_words(call->old_card, card->text, CARD_WORDS);
    call->label = card_label(card);
    call->number = card->number;
    call->message = NULL;
    int answer = enter_exit(call, exit->address);
    if (call->message) {
        list_message(call->message);
    }
    if (answer == USER_KEEP || answer == USER_DELETE || answer == USER_REPLACE ||
        (answer == USER_INSERT && !global)) {
        return answer;
    }
    if (answer == USER_STOP) {
        report(ERROR, card, "USER EXIT %N STOPPED THE UPDATE.", exit->name);
    } else {
        report(ERROR, card, "USER EXIT %N GAVE RETURN CODE %d, WHICH IS NOT ALLOWED.", exit->name,
               answer);
    }
    return USER_STOP;
}
