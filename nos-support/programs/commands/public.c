#include "nos-support/programs/commands/public.h"

#include "nos-support/programs/commands/statements.h"
#include "nos-support/programs/commands/system_texts.h"

#define INDEX NAME("PUBLIC")

/* A text that starts /BUILD is a recipe: statements, then after each /EOR a record for them to read
 * from the first of these files. They leave their result on the second. */
#define RECIPE_DATA NAME("ZZZZZP1")
#define RECIPE_RESULT NAME("ZZZZZP2")

/* NULL until a recipe is met. */
static File *recipe_statements;
static File *recipe_data;

/* The name on a heading of the index, "=NAME summary", or 0 for another line. */
static word heading_name(const char *line, const char **summary) {
    if (*line != '=') {
        return 0;
    }
    *summary = after_blanks(line + 1 + leading_name_length(line + 1));
    return leading_name(line + 1);
}

/* The index, positioned after the file's heading, or NULL. */
static File *find_entry(word name) {
    char line[TEXT_COLUMNS + 1];
    const char *summary;
    File *index = open_system_text(INDEX);
    while (index && read_text_line(index, line)) {
        if (heading_name(line, &summary) == name) {
            return index;
        }
    }
    file_close(index);
    return NULL;
}

bool is_public(word name) {
    File *index = find_entry(name);
    bool found = index != NULL;
    file_close(index);
    return found;
}

static void queue_recipe(File *text, word local, bool primary) {
    char line[TEXT_COLUMNS + 1];
    if (!recipe_statements) {
        recipe_statements = new_statements();
        file_control(RECIPE_DATA, CIO_RETURN);
        recipe_data = file_open(RECIPE_DATA, NORMAL_BUFFER);
    }
    File *to = recipe_statements;
    while (read_text_line(text, line)) {
        if (!same_string(line, "/EOR")) {
            write_text(to, line, string_length(line));
        } else if (to == recipe_data) {
            write_eor(to);
        } else {
            to = recipe_data;
        }
    }
    write_eor(recipe_data);
    if (primary) {
        print(recipe_statements, "$PRIMARY(%N)", RECIPE_RESULT);
    }
    print(recipe_statements, "$RENAME(%N=%N)", local, RECIPE_RESULT);
}

static void copy_text(File *text, word local, bool primary) {
    file_control(SECOND_SCRATCH_FILE, CIO_RETURN);
    File *copy = file_open(SECOND_SCRATCH_FILE, NORMAL_BUFFER);
    copy_rest(text, copy);
    file_rewind(copy);
    file_close(copy);
    file_rename(SECOND_SCRATCH_FILE, local);
    if (primary) {
        make_primary(local);
    }
}

/* The advice assumes the file's own name, and RUN and LIST assume that it is primary. */
static void advise(word name, bool primary) {
    char line[TEXT_COLUMNS + 1];
    File *index = find_entry(name);
    while (read_text_line(index, line) && *line != '=') {
        if (primary || !starts_with(line, "TYPE RUN")) {
            tell_terminal(" %s", line);
        } else {
            tell_terminal(" TYPE RUN,%N OR LIST,%N.", name, name);
        }
    }
    file_close(index);
}

void get_public(word local, word name, bool primary) {
    char first[TEXT_COLUMNS + 1];
    File *text = open_system_text(name);
    primary = primary || find_primary() == local; /* as after any GET */
    bool is_recipe = read_text_line(text, first) && same_string(first, "/BUILD");
    if (is_recipe) {
        queue_recipe(text, local, primary);
    } else {
        file_close(text);
        text = open_system_text(name);
        copy_text(text, local, primary);
    }
    file_close(text);
    tell_terminal(" %N IS %s FROM THE PUBLIC LIBRARY.", local, is_recipe ? "BUILT" : "A COPY");
    if (local == name) {
        advise(name, primary);
    }
}

void finish_public(void) {
    if (recipe_statements) {
        file_rewind(recipe_data);
        print(recipe_statements, "$RETURN(%N)", RECIPE_DATA);
        begin_statements(recipe_statements);
    }
}

int list_public(Listing *listing, word only) {
    char line[TEXT_COLUMNS + 1];
    const char *summary;
    int count = 0;
    File *index = open_system_text(INDEX);
    while (index && read_text_line(index, line)) {
        word name = heading_name(line, &summary);
        if (name == 0 || (only != 0 && name != only)) {
            continue;
        }
        if (count++ == 0) {
            list(listing, "PUBLIC LIBRARY. FETCH A FILE WITH OLD,NAME/UN=LIBRARY");
        }
        list(listing, " %-9N%s", name, summary);
    }
    file_close(index);
    return count;
}
