/* CATALOG lists a file's records, and TDUMP their words. */
#include "nos-support/lib/name.h"
#include "nos-support/lib/statement/command.h"
#include "nos-support/programs/commands/nosbe_files.h"

enum { NAMES_PER_LINE = 6, COMMENT_WORDS = 7, YANKED_BIT = 16 };

static File *file;
static Listing *listing;
static word no_comments;

typedef struct Sum {
    int length;
    word checksum;
} Sum;

static void sum_words(Sum *sum, const word *from, int count) {
    sum->length += count;
    sum->checksum = checksum_add(sum->checksum, from, count);
}

/* Reads a Modify deck's table of modification sets into the heap, and returns their number. */
static int read_modifications(Sum *sum, word **names) {
    int count = (int)(*file->out & 07777);
    sum_words(sum, file->out++, 1);
    *names = allocate(count * (int)sizeof(word));
    count = read_words(file, *names, count);
    sum_words(sum, *names, count);
    return count;
}

static void list_modifications(const word *names, int count) {
    char line[NAMES_PER_LINE * 10 + 1];
    int length = 0;
    for (int i = 0; i < count; i++) {
        char name[11];
        format_text(name, COUNT_OF(name), names[i] >> YANKED_BIT & 1 ? "(%N)" : " %N",
                    names[i] & NAME_BITS);
        length += format_text(line + length, 11, "%-10s", name);
        if (length == NAMES_PER_LINE * 10 || i == count - 1) {
            list(listing, "         %s", line);
            length = 0;
        }
    }
}

/* Returns the record's length. */
static int list_record(int number, const RecordInfo *info) {
    word prefix[PREFIX_WORDS];
    int kept = info->prefix_words < PREFIX_WORDS ? info->prefix_words : PREFIX_WORDS;
    fill_words(prefix, 0, PREFIX_WORDS);
    copy_words(prefix, file->out, kept);
    file->out += info->prefix_words;

    bool deck = info->type == RECORD_OPL || info->type == RECORD_OPLC;
    const char *character_set = "";
    word *names = NULL;
    int modifications = 0;
    Sum sum = {0, 0};
    if (deck) {
        character_set = (prefix[PREFIX_CHARACTER_SET] & 077) == 064 ? "(64)" : "(63)";
        prefix[PREFIX_CHARACTER_SET] &= mask_left(48);
        modifications = read_modifications(&sum, &names);
    }
    for (int count; (count = file_need(file, 1)) > 0; file->out += count) {
        sum_words(&sum, file->out, count);
    }
    word *comment = prefix + PREFIX_COMMENT;
    for (int i = 0; i < COMMENT_WORDS; i++) {
        comment[i] = blank_filled(comment[i]);
    }
    list(listing, "%6d   %-10N%-5N%-4s%10o%6s%04o   %-10N  %L", number, info->name,
         record_type_name(info->type), character_set, sum.length, "", checksum_fold(sum.checksum),
         prefix[PREFIX_DATE], comment, no_comments ? 0 : COMMENT_WORDS * 10);
    list_modifications(names, modifications);
    release(names);
    return sum.length;
}

/* Returns the number of records, and passes the mark that ends them. */
static int list_file(int number, int *mark) {
    RecordInfo info;
    int records = 0;
    int total = 0;
    int before_library = 0;
    list_title(listing, "         CATALOG OF %-7N         FILE %5d", file->name, number);
    list_subtitle(listing, "   REC   NAME      TYPE         LENGTH     CKSUM     DATE     %s",
                  no_comments || (listing && listing->file->terminal) ? "" : "COMMENTS");
    list_page(listing);
    if (listing && listing->file->terminal) {
        print(listing->file, " %s", listing->title);
    }
    for (; peek_record(file, &info); file_next(file)) {
        if (file->out < file->in) {
            total += list_record(++records, &info);
        } else {
            list(listing, "%6d   (00)          SUM =%10o", ++records, total - before_library);
            before_library = total;
        }
    }
    *mark = file_next(file);
    list(listing, "");
    list(listing, "%6d   * %s *       SUM =%10o", records + 1, *mark == MARK_END ? "EOI" : "EOF",
         total);
    return records;
}

static void catalog(void) {
    if (is_nosbe_catalog()) {
        nosbe_catalog();
        return;
    }
    word list_name = NAME("OUTPUT");
    word rewinding = 0;
    word unused;
    const Keyword keywords[] = {{NAME("L"), KEYWORD_FILE, &list_name, NAME("OUTPUT")},
                                {NAME("R"), KEYWORD_FLAG, &rewinding, 1},
                                {NAME("D"), KEYWORD_FLAG, &no_comments, 1},
                                {NAME("N"), KEYWORD_TEXT, &unused, 1},
                                {NAME("U"), KEYWORD_FLAG, &unused, 1},
                                {NAME("CS"), KEYWORD_FLAG, &unused, 1}};
    take_keywords(keywords, COUNT_OF(keywords), 1);
    int files = keyword_number(NAME("N"), 1, SKIP_ALL);
    file = open_existing(file_at(0, NAME("FILE")), LARGE_BUFFER);
    if (file->name == list_name) {
        abort_step(" FILE NAME CONFLICT - %N.", list_name);
    }
    listing = listing_open(list_name, "");
    if (rewinding) {
        file_rewind(file);
    }
    for (int number = 1;; number++) {
        int mark;
        int records = list_file(number, &mark);
        if (mark == MARK_END || number == files || (files == 0 && records == 0) ||
            (file_need(file, 1) == 0 && file->mark == MARK_END)) {
            break;
        }
    }
    if (rewinding) {
        file_rewind(file);
    }
    message(" CATALOG COMPLETE.");
}

static void dump_line(int address, int count, int per_line, bool octal, bool alphabetic) {
    char line[PAGE_COLUMNS + 1];
    int length = format_text(line, COUNT_OF(line), "%6o ", address);
    for (int i = 0; i < per_line && octal; i++) {
        length += i < count ? format_text(line + length, 23, " %020O ", file->out[i])
                            : format_text(line + length, 23, "%22s", "");
    }
    for (int i = 0; i < count && alphabetic; i++) {
        length += format_text(line + length, 12, " %N", blank_filled(file->out[i]));
    }
    list(listing, "%s", line);
}

static void dump(void) {
    word name = NAME("TAPE1");
    word list_name = NAME("OUTPUT");
    word octal = 0;
    word alphabetic = 0;
    word stay = 0;
    word unused;
    const Keyword keywords[] = {{NAME("I"), KEYWORD_FILE, &name, 0},
                                {NAME("L"), KEYWORD_FILE, &list_name, NAME("OUTPUT")},
                                {NAME("O"), KEYWORD_FLAG, &octal, 1},
                                {NAME("A"), KEYWORD_FLAG, &alphabetic, 1},
                                {NAME("NR"), KEYWORD_FLAG, &stay, 1},
                                {NAME("R"), KEYWORD_TEXT, &unused, 0},
                                {NAME("F"), KEYWORD_TEXT, &unused, 0},
                                {NAME("N"), KEYWORD_TEXT, &unused, 0}};
    take_keywords(keywords, COUNT_OF(keywords), 0);
    int records = keyword_number(NAME("R"), -1, 0);
    int files = keyword_number(NAME("F"), -1, 0);
    int lines = keyword_number(NAME("N"), -1, 0);
    int per_line = octal == alphabetic ? 2 : octal ? 4 : 8;
    file = open_existing(name, NORMAL_BUFFER);
    if (name == list_name) {
        abort_step(" FILE NAME CONFLICT - %N.", name);
    }
    listing = listing_open(list_name, "");
    list_title(listing, "FILE DUMP OF %N", name);
    if (!stay) {
        file_rewind(file);
    }
    for (int mark = MARK_NONE; mark != MARK_END && records != 0 && files != 0 && lines != 0;) {
        int count;
        for (int at = 0; lines != 0 && (count = file_need(file, per_line)) > 0; lines--) {
            count = count < per_line ? count : per_line;
            dump_line(at, count, per_line, octal || !alphabetic, alphabetic || !octal);
            file->out += count;
            at += count;
        }
        if (lines != 0) {
            mark = file_next(file);
            list(listing, "        -- END OF %s --",
                 mark == MARK_RECORD ? "RECORD"
                 : mark == MARK_FILE ? "FILE"
                                     : "INFORMATION");
            records--;
            files -= mark == MARK_FILE;
        }
    }
    message(" TDUMP COMPLETE.");
}

int main(void) {
    static const Command commands[] = {{NAME("CATALOG"), catalog}, {NAME("TDUMP"), dump}};
    run_command(commands, COUNT_OF(commands));
    return 0;
}
