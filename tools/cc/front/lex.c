/* Splits preprocessed text into tokens. It follows line markers, joins adjacent strings and drops
 * __attribute__ lists. */
#include "tools/cc/front/front.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

static const char *const spellings[T_LAST - T_END] = {"the end of the file",
                                                      "a name",
                                                      "a number",
                                                      "a number",
                                                      "a string",
                                                      "...",
                                                      "<<=",
                                                      ">>=",
                                                      "+=",
                                                      "-=",
                                                      "*=",
                                                      "/=",
                                                      "%=",
                                                      "&=",
                                                      "|=",
                                                      "^=",
                                                      "->",
                                                      "++",
                                                      "--",
                                                      "<<",
                                                      ">>",
                                                      "<=",
                                                      ">=",
                                                      "==",
                                                      "!=",
                                                      "&&",
                                                      "||",
                                                      "void",
                                                      "_Bool",
                                                      "char",
                                                      "short",
                                                      "__small",
                                                      "int",
                                                      "long",
                                                      "signed",
                                                      "unsigned",
                                                      "__word",
                                                      "double",
                                                      "__builtin_va_list",
                                                      "struct",
                                                      "union",
                                                      "enum",
                                                      "const",
                                                      "volatile",
                                                      "restrict",
                                                      "typedef",
                                                      "extern",
                                                      "static",
                                                      "auto",
                                                      "register",
                                                      "inline",
                                                      "_Noreturn",
                                                      "_Static_assert",
                                                      "float",
                                                      "if",
                                                      "else",
                                                      "while",
                                                      "do",
                                                      "for",
                                                      "switch",
                                                      "case",
                                                      "default",
                                                      "break",
                                                      "continue",
                                                      "goto",
                                                      "return",
                                                      "sizeof",
                                                      "__asm__",
                                                      "__attribute__",
                                                      "__builtin_va_start",
                                                      "__builtin_va_arg",
                                                      "__builtin_name",
                                                      "__builtin_text",
                                                      "__builtin_float",
                                                      "__builtin_rotate_left",
                                                      "__builtin_mask_left",
                                                      "__builtin_population",
                                                      "__builtin_expect",
                                                      "__builtin_offsetof"};

static const char *const unsupported[] = {"_Complex", "_Atomic",  "_Generic",
                                          "_Alignas", "_Alignof", "_Thread_local"};

typedef struct Lexer {
    Compiler *cc;
    const char *at;
    Place place;
    VECTOR(char) text; /* of the string being read */
} Lexer;

static int read_escape(Lexer *lex) {
    static const char letters[] = "abfnrtv\\'\"?", codes[] = "\a\b\f\n\r\t\v\\'\"?";
    const char *letter = *lex->at ? strchr(letters, *lex->at) : NULL;
    if (letter) {
        lex->at++;
        return codes[letter - letters];
    }
    int code = 0, digits = 0;
    if (*lex->at == 'x') {
        for (lex->at++; isxdigit((unsigned char)*lex->at) && code < 256; lex->at++, digits++) {
            code = code * 16 + (*lex->at <= '9' ? *lex->at - '0' : (*lex->at | 040) - 'a' + 10);
        }
    } else {
        for (; digits < 3 && *lex->at >= '0' && *lex->at <= '7'; digits++) {
            code = code * 8 + *lex->at++ - '0';
        }
    }
    if (digits == 0 || code > 255) {
        fail(lex->cc, lex->place, "bad escape sequence");
    }
    return code;
}

/* Adds the characters between the quotes to lex->text. */
static void read_quoted(Lexer *lex) {
    char quote = *lex->at++;
    while (*lex->at != quote) {
        if (!*lex->at || *lex->at == '\n') {
            fail(lex->cc, lex->place, "missing closing %c", quote);
        }
        char character = *lex->at++;
        if (character == '\\') {
            character = (char)read_escape(lex);
        }
        PUSH(lex->cc, lex->text, character);
    }
    lex->at++;
}

static Name *quoted_text(Lexer *lex) {
    return intern(lex->cc, lex->text.count ? lex->text.at : "", lex->text.count);
}

/* A line marker sets the place. Other directives, such as #pragma, mean nothing here. */
static void read_directive(Lexer *lex) {
    char *end;
    long line = strtol(lex->at + 1, &end, 10);
    if (end > lex->at + 1 && end[0] == ' ' && end[1] == '"' && line >= 0 && line < 1000000000) {
        lex->at = end + 1;
        lex->text.count = 0;
        read_quoted(lex);
        lex->place.file = quoted_text(lex)->text;
        lex->place.line = (int)line - 1;
    }
    lex->at += strcspn(lex->at, "\n");
}

static void read_real(Lexer *lex, Token *token) {
    char *end;
    errno = 0;
    token->kind = T_REAL;
    if (!float_bits(strtold(lex->at, &end), &token->value) || errno) {
        fail(lex->cc, lex->place, "the constant is out of the range of a double");
    }
    if (isalnum((unsigned char)*end) || *end == '.') {
        fail(lex->cc, lex->place, "bad digit in a number");
    }
    lex->at = end;
}

static bool is_real(const char *text) {
    if (text[0] == '0' && (text[1] | 040) == 'x') {
        text += 2 + strspn(text + 2, "0123456789abcdefABCDEF");
        return *text == '.' || (*text | 040) == 'p';
    }
    size_t digits = strspn(text, "0123456789");
    if (digits == 0) {
        return text[0] == '.' && isdigit((unsigned char)text[1]);
    }
    return text[digits] == '.' || (text[digits] | 040) == 'e';
}

static void read_number(Lexer *lex, Token *token) {
    char *end;
    errno = 0;
    token->kind = T_NUMBER;
    token->value = strtoull(lex->at, &end, 0);
    if (errno || token->value > ALL_ONES) {
        fail(lex->cc, lex->place, "the constant does not fit 60 bits");
    }
    token->is_word = token->value & SIGN_BIT;
    for (; *end && strchr("uUlL", *end); end++) {
        token->is_word |= (*end | 040) == 'u';
    }
    if (isalnum((unsigned char)*end)) {
        fail(lex->cc, lex->place, "bad digit in a number");
    }
    lex->at = end;
}

static int read_punctuator(Lexer *lex) {
    for (int kind = T_ELLIPSIS; kind <= T_OR; kind++) {
        const char *text = spellings[kind - T_END];
        if (*text == *lex->at && strncmp(lex->at, text, strlen(text)) == 0) {
            lex->at += strlen(text);
            return kind;
        }
    }
    if (!strchr("()[]{}.,;:?~!+-*/%&|^<>=", *lex->at)) {
        fail(lex->cc, lex->place, "stray character \\%o", (unsigned char)*lex->at);
    }
    return *lex->at++;
}

static Token read_token(Lexer *lex) {
    while (isspace((unsigned char)*lex->at) || *lex->at == '#') {
        if (*lex->at == '#') {
            read_directive(lex);
        } else if (*lex->at++ == '\n') {
            lex->place.line++;
            lex->place.line_start = lex->at;
        }
    }
    lex->place.at = lex->at;
    Token token = {.kind = T_END, .place = lex->place};
    const char *start = lex->at;
    lex->text.count = 0;
    if (is_real(start)) {
        read_real(lex, &token);
    } else if (isdigit((unsigned char)*start)) {
        read_number(lex, &token);
    } else if (isalpha((unsigned char)*start) || *start == '_') {
        while (isalnum((unsigned char)*lex->at) || *lex->at == '_') {
            lex->at++;
        }
        token.name = intern(lex->cc, start, lex->at - start);
        token.kind = token.name->keyword ? token.name->keyword : T_NAME;
    } else if (*start == '"') {
        read_quoted(lex);
        token.kind = T_STRING;
        token.name = quoted_text(lex);
    } else if (*start == '\'') {
        read_quoted(lex);
        if (lex->text.count != 1) {
            fail(lex->cc, lex->place, "a character constant holds one character");
        }
        token.kind = T_NUMBER;
        token.value = (unsigned char)lex->text.at[0];
    } else if (*start) {
        token.kind = read_punctuator(lex);
    }
    if (token.kind == T_UNSUPPORTED) {
        fail(lex->cc, lex->place, "the dialect has no '%s'", token.name->text);
    }
    return token;
}

static void skip_attribute(Lexer *lex) {
    int depth = 0;
    do {
        int kind = read_token(lex).kind;
        depth += (kind == '(') - (kind == ')');
        if (kind == T_END) {
            fail(lex->cc, lex->place, "unfinished __attribute__");
        }
    } while (depth > 0);
}

static Name *join(Compiler *cc, const Name *first, const Name *second) {
    char *text = allocate(cc, first->length + second->length);
    memcpy(mempcpy(text, first->text, first->length), second->text, second->length);
    return intern(cc, text, first->length + second->length);
}

const Token *tokenise(Compiler *cc, const char *file, const char *text) {
    for (int kind = T_VOID; kind < T_LAST; kind++) {
        intern(cc, spellings[kind - T_END], strlen(spellings[kind - T_END]))->keyword = kind;
    }
    for (size_t i = 0; i < sizeof unsupported / sizeof *unsupported; i++) {
        intern(cc, unsupported[i], strlen(unsupported[i]))->keyword = T_UNSUPPORTED;
    }

    Lexer lex = {.cc = cc, .at = text, .place = {file, 1, text, text}};
    VECTOR(Token) tokens = {0};
    /* Errors are reported at the token just read, so one is put before the first. */
    PUSH(cc, tokens, (Token){.kind = ';', .place = lex.place});
    for (int ends = 0; ends < 3;) { /* the parser looks up to two tokens ahead */
        Token token = read_token(&lex);
        Token *last = &tokens.at[tokens.count - 1];
        if (token.kind == T_ATTRIBUTE) {
            skip_attribute(&lex);
        } else if (token.kind == T_STRING && last->kind == T_STRING) {
            last->name = join(cc, last->name, token.name);
        } else {
            PUSH(cc, tokens, token);
        }
        ends += token.kind == T_END;
    }
    return tokens.at + 1;
}

bool accept_token(Parser *p, int kind) {
    if (p->token->kind != kind) {
        return false;
    }
    p->token++;
    return true;
}

void unexpected(Parser *p, const char *wanted) {
    const Token *token = p->token;
    if (token->kind < T_END) {
        fail(p->cc, token->place, "expected %s before '%c'", wanted, token->kind);
    }
    const char *found = token->kind == T_NAME ? token->name->text : spellings[token->kind - T_END];
    const char *quote = token->kind == T_NAME || token->kind > T_STRING ? "'" : "";
    fail(p->cc, token->place, "expected %s before %s%s%s", wanted, quote, found, quote);
}

const Token *expect(Parser *p, int kind) {
    if (p->token->kind != kind) {
        char character[] = {'\'', (char)kind, '\'', 0};
        unexpected(p, kind < T_END ? character : spellings[kind - T_END]);
    }
    return p->token++;
}

void nest(Parser *p) {
    if (++p->nesting > MAX_NESTING) {
        REJECT(p, "nested too deeply");
    }
}
