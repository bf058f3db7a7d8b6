#include "tools/compass/members.h"

#include "tools/compass/host_memory.h"

#include "compass_systext.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* The text keeps to the usual columns, counted here from 0. */
enum { LOCATION_COLUMN = 1, OPERATION_COLUMN = 10, OPERAND_COLUMN = 17 };

static const char *next_line(const char *line) {
    return line + strcspn(line, "\n") + 1;
}

static bool starts_with(const char *line, const char *start) {
    return strncmp(line, start, strlen(start)) == 0;
}

static bool has_operation(const char *line, const char *operation) {
    return line[0] == ' ' && strcspn(line, "\n") > OPERATION_COLUMN &&
           starts_with(line + OPERATION_COLUMN, operation) &&
           line[OPERATION_COLUMN + strlen(operation)] <= ' ';
}

static void copy_name(char *to, const char *from, const char *ends) {
    snprintf(to, sizeof((Member *)NULL)->name, "%.*s", (int)strcspn(from, ends), from);
}

static const char *find_operation(const char *line, const char *operation) {
    while (*line != 0 && !has_operation(line, operation)) {
        line = next_line(line);
    }
    return line;
}

/* False if no member starts at this line. */
static bool read_member(const char *line, Member *member) {
    member->start = member->end = next_line(line);
    if (starts_with(line, "*DECK ")) {
        member->kind = MEMBER_DECK;
        copy_name(member->name, line + strlen("*DECK "), "\n");
        while (*member->end != 0 && !starts_with(member->end, "*DECK")) {
            member->end = next_line(member->end);
        }
    } else if (has_operation(line, "MACRO") || has_operation(line, "OPDEF")) {
        bool has_location = line[LOCATION_COLUMN] != ' ';
        member->kind = MEMBER_MACRO;
        copy_name(member->name, line + (has_location ? LOCATION_COLUMN : OPERAND_COLUMN),
                  has_location ? " " : ",");
        member->start = line;
        member->end = find_operation(line, "ENDM");
    } else if (has_operation(line, "RMT") && line[LOCATION_COLUMN] != ' ') {
        member->kind = MEMBER_ROUTINE;
        copy_name(member->name, line + LOCATION_COLUMN, " ");
        member->end = find_operation(member->start, "RMT");
    } else {
        return false;
    }
    return true;
}

Members members_list(void) {
    Members members = {0};
    for (const char *line = compass_systext; *line != 0;) {
        Member member;
        if (read_member(line, &member)) {
            members.items = compass_resize(members.items, members.count + 1, sizeof member);
            members.items[members.count++] = member;
        }
        line = member.end;
    }
    return members;
}

const Member *members_find(const Members *members, const char *name) {
    for (size_t i = 0; i < members->count; i++) {
        if (strcmp(members->items[i].name, name) == 0) {
            return &members->items[i];
        }
    }
    return NULL;
}

/* Several decks may call one routine, so each copy is left out if the program has it already. */
static void write_member(FILE *out, const Members *members, const Member *member) {
    for (const char *line = member->start; line < member->end; line = next_line(line)) {
        char name[sizeof member->name] = "";
        if (starts_with(line, "*CALL ")) {
            copy_name(name, line + strlen("*CALL "), "\n");
        }
        const Member *called = members_find(members, name);
        if (called == NULL) {
            fwrite(line, 1, (size_t)(next_line(line) - line), out);
        } else if (called->kind == MEMBER_ROUTINE) {
            fprintf(out, " %-8s IF     -DEF,%s\n", name, name);
            write_member(out, members, called);
            fprintf(out, " %-8s ENDIF\n", name);
        } else {
            write_member(out, members, called);
        }
    }
}

char *member_text(const Members *members, const Member *member) {
    char *text = NULL;
    size_t length;
    FILE *out = compass_checked(open_memstream(&text, &length));
    write_member(out, members, member);
    fclose(out);
    return text;
}
