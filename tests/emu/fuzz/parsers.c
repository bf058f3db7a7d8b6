#include "tests/emu/fuzz/parsers.h"

#include "devices/media/deck.h"
#include "devices/media/host_file.h"
#include "devices/media/pack.h"
#include "devices/media/tap.h"
#include "devices/media/tape_format.h"
#include "emu/bare/state_file.h"
#include "emu/bridge/history.h"
#include "emu/tape/listing.h"
#include "emu/tape/reading.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define require(condition)                                                                         \
    ((condition) ? (void)0 : (fputs("broken: " #condition "\n", stderr), abort()))

#define DESCRIPTORS "/proc/self/fd/"

/* A file in memory, with a name that the parsers can open. */
typedef struct MemoryFile {
    FILE *file;
    char path[32];
} MemoryFile;

/* The file under test; the linker's --wrap leaves no other way to pass it. */
static const MemoryFile *current;

gzFile __real_input_open(const char *path, Problem *problem);

/* An invented ~include must not reach the host's files. "~include self" names the input. */
gzFile __wrap_input_open(const char *path, Problem *problem) {
    if (strcmp(path, current->path) == 0 || strcmp(path, DESCRIPTORS "self") == 0) {
        return __real_input_open(current->path, problem);
    }
    problem_set(problem, "no such file");
    return NULL;
}

static MemoryFile memory_file(void) {
    MemoryFile memory = {.file = fdopen(memfd_create("fuzz", 0), "w+")};
    snprintf(memory.path, sizeof memory.path, DESCRIPTORS "%d", fileno(memory.file));
    return memory;
}

static void fuzz_deck(const MemoryFile *input, FILE *output) {
    Problem problem = {""};
    int jobs = 0;
    if (!deck_punch_file(input->path, output, &jobs, &problem)) {
        require(problem.text[0]);
        return;
    }
    rewind(output);
    for (Card card; deck_read_card(output, &card);) {
        jobs -= card.columns[0] == CARD_EOI;
    }
    require(jobs == 0);
}

static bool rewrite(const MemoryFile *input, TextCode code, FILE *output) {
    TextWriter writer;
    Problem problem;
    text_writer_start(&writer, output, code);
    current = input;
    bool good = text_to_records(input->path, code, &writer.sink, NULL, &problem);
    require(!writer.looks_binary);
    rewind(output);
    return good;
}

/* Whatever --get writes, --put must take and give back unchanged. */
static void fuzz_text(const MemoryFile *input, TextCode code) {
    MemoryFile once = memory_file();
    MemoryFile twice = memory_file();
    if (rewrite(input, code, once.file)) {
        require(rewrite(&once, code, twice.file));
        for (int byte = 0; byte != EOF;) {
            byte = getc(once.file);
            require(byte == getc(twice.file));
        }
    }
    current = NULL;
    fclose(once.file);
    fclose(twice.file);
}

static void check_contents(const Contents *contents) {
    for (size_t i = 0; i < contents->record_count; i++) {
        const Record *record = &contents->records[i];
        require(record->start + record->count <=
                (record->role == ROLE_RAW ? contents->block_count : contents->word_count));
    }
    for (size_t i = 0; i < contents->library_count; i++) {
        const Library *library = &contents->libraries[i];
        const ContentFile *file = &contents->files[library->file];
        require(file->first <= library->first && library->first < library->end &&
                library->end <= file->end);
    }
}

/* Through any compression and container. Whatever a job is then given must itself be sound, unless
 * the tape was found damaged. */
static void fuzz_image(const char *path, FILE *output) {
    Reels reels = {0};
    Contents contents = {.scan.keeps_fragments = true};
    Problem problem;
    names_tape(path);
    if (reels_add(&reels, path, &problem) && contents_read(&contents, &reels, &problem)) {
        check_contents(&contents);
        list_tape(&contents, NULL, output);
        rewind(reels.images->file);
        dump_blocks(reels.images->file, output);
    }
    contents_free(&contents);
    reels_close(&reels);
    FILE *copy = file_to_tape(path, CODE_6_12, NULL, &problem);
    if (copy) {
        TextWriter writer;
        TapeScan scan = {.sink = &writer.sink};
        text_writer_start(&writer, output, CODE_6_12);
        tape_scan(copy, &scan);
        require(findings_damage(&scan.findings) == 0);
        fclose(copy);
    }
    copy = tape_for_drive(path, CODE_DISPLAY, NULL, &problem);
    if (copy) {
        fclose(copy);
    }
}

static void fuzz_tape(const MemoryFile *input, FILE *output) {
    fuzz_image(input->path, output);
    fseek(input->file, 0, SEEK_END);
    for (long from = ftell(input->file); tap_backspace(input->file) <= TAP_MARK;
         from = ftell(input->file)) {
        require(ftell(input->file) < from);
    }
}

/* Mutation seldom keeps a block's counts and trailer sound, so this one builds a tape around its
 * input, and reaches the readers of dumps, libraries and histories. Each eight bytes are a word; a
 * top four bits of 1, 2 or 3 instead make an end of record, an end of file or a lost block. */
static void fuzz_words(const MemoryFile *input, FILE *output) {
    MemoryFile tape = memory_file();
    TapeWriter writer;
    Problem problem;
    tape_writer_start(&writer, tape.file);
    for (uint64_t value; fread(&value, sizeof value, 1, input->file) == 1;) {
        value = be64toh(value);
        if (value >> 60 == 0 || value >> 60 > 3) {
            writer.sink.words(&writer.sink, &value, 1);
        } else if (value >> 60 == 3) {
            writer.block_number++;
        } else {
            writer.sink.end(&writer.sink, value >> 60 == 1 ? LEVEL_RECORD : LEVEL_FILE);
        }
    }
    tape_writer_finish(&writer);
    rewind(tape.file);
    fuzz_image(tape.path, output);
    history_read(tape.file, &(HistoryListener){.ascii = true}, &problem);
    fclose(tape.file);
}

static void fuzz_pack(const MemoryFile *input) {
    Problem problem;
    Pack *pack = pack_load_compressed(input->path, &problem);
    uint16_t words[PACK_SECTOR_WORDS];
    require(!pack || pack_read(pack, PACK_BOOT_SECTOR, words));
    pack_destroy(pack);
}

static void fuzz_state(const MemoryFile *input) {
    Problem problem;
    Machine *machine = machine_create(ENGINE_FAST);
    if (state_file_read(machine, input->file, "fuzz", &problem)) {
        machine_run_cpu(machine, 1000);
    }
    machine_destroy(machine);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0) {
        return -1;
    }
    MemoryFile input = memory_file();
    MemoryFile output = memory_file();
    fwrite(data + 1, 1, size - 1, input.file);
    rewind(input.file);
    current = &input;
    int result = 0;
    switch (data[0]) {
    case FUZZ_DECK:
        fuzz_deck(&input, output.file);
        break;
    case FUZZ_TEXT:
        fuzz_text(&input, CODE_DISPLAY);
        fuzz_text(&input, CODE_6_12);
        break;
    case FUZZ_TAPE:
        fuzz_tape(&input, output.file);
        break;
    case FUZZ_WORDS:
        fuzz_words(&input, output.file);
        break;
    case FUZZ_PACK:
        fuzz_pack(&input);
        break;
    case FUZZ_STATE:
        fuzz_state(&input);
        break;
    default:
        result = -1;
    }
    current = NULL;
    fclose(input.file);
    fclose(output.file);
    return result;
}
