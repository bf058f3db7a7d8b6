/* MEMBER moves members between a library and plain files (docs/reference/member-libraries.md). */
#include "nos-support/formats/members/members.h"
#include "nos-support/lib/statement/command.h"

enum { AT_ACTION, AT_LIBRARY, AT_NAME, AT_FILE, AT_OPTIONS };

static Library *open_library(bool may_create) {
    word file = file_at(AT_LIBRARY, 0);
    Library *library = library_open(file);
    if (library) {
        return library;
    }
    if (may_create && file_kind(file) == KIND_EMPTY) {
        return library_create(file, 0);
    }
    require_file(file);
    abort_step(" FILE %N IS NOT A MEMBER LIBRARY.", file);
}

static const char *name_given(void) {
    const Parameter *name = parameter_at(AT_NAME);
    if (!name) {
        missing_parameter("MEMBER NAME");
    }
    if (name->value_text || !is_member_name(name->key_text)) {
        bad_parameter(name);
    }
    return name->key_text;
}

/* The job's own INPUT and OUTPUT are used where they stand, and other files whole. */
static word plain_file_at(int index, word fallback) {
    word name = file_at(index, fallback);
    if (file_kind(name) == KIND_LIBRARY) {
        abort_step(" FILE %N IS A MEMBER LIBRARY, NOT A PLAIN FILE.", name);
    }
    return name;
}

static void close_plain(File *file) {
    if (file->name != NAME("INPUT") && file->name != NAME("OUTPUT")) {
        file_rewind(file);
    }
    file_close(file);
}

static void new_library(void) {
    word file = file_at(AT_LIBRARY, 0);
    const Parameter *type = parameter_at(AT_NAME);
    allow_parameters(AT_NAME + 1);
    if (file_kind(file) != KIND_EMPTY) {
        abort_step(" FILE %N IS NOT EMPTY. RETURN IT FIRST.", file);
    }
    library_close(library_create(file, type ? checked_name(type, type->key) : 0));
}

static void put_member(void) {
    MemberInfo info = {MEMBER_TEXT};
    word binary = 0;
    word ascii = 0;
    const Keyword options[] = {{NAME("B"), KEYWORD_FLAG, &binary, 1},
                               {NAME("ASCII"), KEYWORD_FLAG, &ascii, 1},
                               {NAME("TYPE"), KEYWORD_TEXT, &info.type, 0}};
    take_keywords(options, COUNT_OF(options), AT_OPTIONS);
    const char *name = name_given();
    require_file(file_at(AT_FILE, NAME("INPUT")));
    File *file = file_open(plain_file_at(AT_FILE, NAME("INPUT")), LARGE_BUFFER);
    Library *library = open_library(true);
    MemberWriter *writer = member_create(library);
    for (bool more = true; more && file_has_record(file); more = file->name != NAME("INPUT")) {
        if (binary) {
            member_record_from_file(writer, file);
            continue;
        }
        word *text;
        for (int length; (length = read_line(file, &text)) >= 0;) {
            member_write_line(writer, text, length, 0);
        }
        file_next(file);
    }
    if (file->lines_cut > 0) {
        abort_step(" FILE %N HAS A LINE OF OVER %d COLUMNS. NOTHING WAS STORED.", file->name,
                   LINE_COLUMNS);
    }
    info.form = binary ? MEMBER_BINARY : MEMBER_TEXT;
    info.code = ascii ? CODE_6_12 : CODE_DISPLAY;
    info.created = system_time(TIM_PACKED);
    info.modified = info.created;
    member_store(writer, name, &info);
    library_close(library);
    close_plain(file);
}

static void get_member(void) {
    allow_parameters(AT_OPTIONS);
    const char *name = name_given();
    Library *library = open_library(false);
    int index = library_find(library, name);
    if (index < 0) {
        abort_step(" MEMBER %s NOT FOUND IN %N.", name, library_file(library));
    }
    MemberReader *reader = member_open(library, index);
    File *file = file_open(plain_file_at(AT_FILE, NAME("OUTPUT")), LARGE_BUFFER);
    if (reader->info.form == MEMBER_BINARY) {
        while (member_record_to_file(reader, file)) {
        }
    } else {
        word *text;
        for (int length; (length = member_read_line(reader, &text)) >= 0;) {
            write_line(file, text, length);
        }
        write_eor(file);
    }
    close_plain(file);
    member_close(reader);
    library_close(library);
}

static void list_member(Listing *listing, Library *library, int index) {
    char name[MEMBER_NAME_SIZE];
    char ssi[SSI_DIGITS + 1];
    char changed[15] = "";
    MemberInfo info;
    member_name(library, index, name);
    member_info(library, index, &info);
    format_ssi(ssi, info.ssi);
    if (info.modified != 0) {
        word time = info.modified;
        format_text(changed, COUNT_OF(changed), "%02d/%02d/%02d %02d.%02d",
                    ((int)(time >> 30) + 70) % 100, (int)(time >> 24 & 077),
                    (int)(time >> 18 & 077), (int)(time >> 12 & 077), (int)(time >> 6 & 077));
    }
    list(listing, "%-31s %-5s %8d %-7s %-10N %-8s %s", name,
         member_is_alias(library, index) ? "ALIAS" : "", info.size,
         info.form == MEMBER_BINARY ? "RECORDS" : "LINES", info.type, ssi, changed);
}

static void list_library(void) {
    allow_parameters(AT_NAME + 1);
    Library *library = open_library(false);
    Listing *listing = listing_open(plain_file_at(AT_NAME, NAME("OUTPUT")), "");
    list_title(listing, "MEMBERS OF %N", library_file(library));
    list_subtitle(listing, "%-37s %8s %-7s %-10s %-8s %s", "NAME", "SIZE", "", "TYPE", "SSI",
                  "CHANGED");
    for (int i = 0; i < library_count(library); i++) {
        list_member(listing, library, i);
    }
    list(listing, "NAMES: %d   LIBRARY TYPE: %N", library_count(library),
         library_type(library) ? library_type(library) : NAME("NONE"));
    close_plain(listing->file);
    library_close(library);
}

int main(void) {
    static const Command actions[] = {{NAME("NEW"), new_library},
                                      {NAME("PUT"), put_member},
                                      {NAME("GET"), get_member},
                                      {NAME("LIST"), list_library}};
    const Parameter *action = parameter_at(AT_ACTION);
    for (int i = 0; action && i < COUNT_OF(actions); i++) {
        if (actions[i].name == action->key) {
            actions[i].run();
            return 0;
        }
    }
    abort_step(" MEMBER'S FIRST PARAMETER MUST BE NEW, PUT, GET OR LIST.");
}
