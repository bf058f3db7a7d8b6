#include "nos-support/programs/libmnt/session.h"

const char *const place_names[PLACES] = {"INLIB1", "INLIB2",  "INLIB3", "LIB",
                                         "INFILE", "COMFILE", "OUTFILE"};
word place_files[PLACES];
int session;
word session_name;

int output_place(void) {
    return place_files[OUTFILE] != 0 ? OUTFILE : LIB;
}

bool is_sarf(const MemberInfo *info) {
    return (info->own[OWN_FLAGS] & IS_SARF) != 0;
}

void new_identity(MemberInfo *info) {
    static const MemberInfo none;
    *info = none;
    info->form = session == SL ? MEMBER_TEXT : MEMBER_BINARY;
    info->created = system_time(TIM_PACKED);
    info->modified = info->created;
}

void mark_modified(MemberInfo *info) {
    info->modified = system_time(TIM_PACKED);
    info->modifications++;
}
