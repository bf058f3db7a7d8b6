/* An exit is loaded into the heap when it is first named, and stays for the run. */
#include "nos-support/programs/updtx/exits.h"
#include "nos-support/formats/binary/linker.h"
#include "nos-support/lib/machine.h"
#include "nos-support/lib/name.h"
#include "nos-support/programs/updtx/datasets.h"
#include "nos-support/programs/updtx/report.h"

#define PROGRAM_COPY NAME("ZZZZUSR")
#define TOO_LARGE "IS TOO LARGE, OR HAS A BAD LOADER TABLE"

enum { ADDRESS_BITS = 0777777, ABSOLUTE_TABLE = 05100, MESSAGE_WORDS = 10 };

int enter_exit(UserCall *call, int address) __asm__("CALLEX");

typedef struct Loaded {
    word name;
    int address;
    struct Loaded *next;
} Loaded;

static Loaded *loaded;

/* What is wrong with the program that was found, or NULL. */
static const char *load_problem;

static word *resize_words(word *words, int count) {
    return try_reallocate(words, count * (int)sizeof(word));
}

static int read_record(File *file, word **record) {
    int length = 0;
    for (int ready; (ready = file_need(file, 1)) > 0; length += ready) {
        *record = reallocate(*record, (length + ready) * (int)sizeof(word));
        read_words(file, *record + length, ready);
    }
    file_next(file);
    return length;
}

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
    int prefix = loader_prefix_words(record, length);
    const word *table = record + prefix;
    length -= prefix;
    int entries = length > 0 ? (int)(table[0] & ADDRESS_BITS) : 0;
    if (entries == 0 || entries >= length || table[0] >> 48 != ABSOLUTE_TABLE) {
        return 0;
    }
    int first = (int)(table[0] >> 18 & ADDRESS_BITS);
    int end = first + length;
    int start = prefix > 1 && record[PREFIX_NAME] == name ? (int)(table[1] & ADDRESS_BITS) : 0;
    for (int i = 1; i <= entries; i++) {
        int address = (int)(table[i] & ADDRESS_BITS);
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

/* Links the file's relocatable programs at loader->origin. If `absolute_name` is not 0, stops at an
 * absolute program of that name and returns its entry point. */
static int link_programs(File *file, Loader *loader, word absolute_name) {
    word *record = NULL;
    int start = 0;
    int status = LOAD_DONE;
    loader->resize = resize_words;
    file_rewind(file);
    while (start == 0 && !load_problem && status == LOAD_DONE && file_has_record(file)) {
        int length = read_record(file, &record);
        status = loader_add(loader, record, length);
        if (status == LOAD_NOT_RELOCATABLE) {
            status = LOAD_DONE;
            start = absolute_name != 0 ? load_absolute(record, length, absolute_name) : 0;
        }
    }
    release(record);
    status = status == LOAD_DONE && start == 0 ? loader_link(loader) : status;
    if (status != LOAD_DONE && status != LOAD_NO_START) {
        load_problem = status == LOAD_UNRESOLVED  ? "HAS AN UNRESOLVED EXTERNAL"
                       : status == LOAD_DUPLICATE ? "IS ON A FILE WITH A DUPLICATE ENTRY POINT"
                                                  : TOO_LARGE;
    }
    return start;
}

static void release_loader(Loader *loader) {
    release(loader->image.words);
    release(loader->entries.words);
    release(loader->links.words);
}

/* Relocatable programs are linked twice: to learn their size, and for the block they are given. */
static int load_from(File *file, word name) {
    Loader trial = {NULL};
    int start = link_programs(file, &trial, name);
    bool relocatable = start == 0 && !load_problem && loader_entry_address(&trial, name) >= 0;
    release_loader(&trial);
    word *block =
        relocatable ? try_allocate((trial.end - LOADER_ORIGIN) * (int)sizeof(word)) : NULL;
    if (relocatable && !block) {
        load_problem = TOO_LARGE;
    } else if (block) {
        Loader loader = {.origin = address_of(block)};
        link_programs(file, &loader, 0);
        copy_words(block, loader.image.words, loader.image.count);
        start = load_problem ? 0 : loader_entry_address(&loader, name);
        release_loader(&loader);
    }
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
