#include "nos-support/formats/modify/vocabulary.h"

typedef struct Spelling {
    word name;
    int directive;
} Spelling;

/* The most used come first. */
static const Spelling spellings[] = {
    {NAME("I"), DO_INSERT},        {NAME("D"), DO_DELETE},      {NAME("/"), DO_COMMENT},
    {NAME("DECK"), DO_DECK},       {NAME("INSERT"), DO_INSERT}, {NAME("DELETE"), DO_DELETE},
    {NAME("EDIT"), DO_EDIT},       {NAME("IDENT"), DO_IDENT},   {NAME("BKSP"), DO_BKSP},
    {NAME("COPY"), DO_COPY},       {NAME("COPYPL"), DO_COPYPL}, {NAME("CREATE"), DO_CREATE},
    {NAME("DEFINE"), DO_DEFINE},   {NAME("IGNORE"), DO_IGNORE}, {NAME("INWIDTH"), DO_INWIDTH},
    {NAME("MODNAME"), DO_MODNAME}, {NAME("MOVE"), DO_MOVE},     {NAME("NOSEQ"), DO_NOSEQ},
    {NAME("OPLFILE"), DO_OPLFILE}, {NAME("PREFIX"), DO_PREFIX}, {NAME("PREFIXC"), DO_PREFIXC},
    {NAME("PURDECK"), DO_PURDECK}, {NAME("READ"), DO_READ},     {NAME("READPL"), DO_READPL},
    {NAME("RESTORE"), DO_RESTORE}, {NAME("RETURN"), DO_RETURN}, {NAME("REWIND"), DO_REWIND},
    {NAME("SKIP"), DO_SKIP},       {NAME("SKIPR"), DO_SKIPR},   {NAME("UNYANK"), DO_UNYANK},
    {NAME("UPDATE"), DO_UPDATE},   {NAME("WIDTH"), DO_WIDTH},   {NAME("YANK"), DO_YANK}};

int modify_directive(word name) {
    for (int i = 0; name != 0 && i < COUNT_OF(spellings); i++) {
        if (spellings[i].name == name) {
            return spellings[i].directive;
        }
    }
    return NOT_A_DIRECTIVE;
}

const char *correction_verb(int directive) {
    if (directive == DO_INSERT) {
        return "I";
    }
    return directive == DO_DELETE ? "D" : "RESTORE";
}
