/* The decoder against the C library's iconv, however the bytes are divided. */
#include "devices/media/text_decoder.h"
#include "tests/support/unit.h"

#include <iconv.h>

enum { MOST_BYTES = 128 };

static const char *decoded(const char *bytes, size_t count, size_t piece, char *out) {
    TextDecoder decoder = {0};
    size_t length = 0;
    for (size_t at = 0; at < count; at += piece) {
        length += text_decode(&decoder, bytes + at, count - at < piece ? count - at : piece,
                              out + length);
    }
    length += text_decode_end(&decoder, out + length);
    out[length] = '\0';
    return out;
}

static void check(const char *saved, const char *encoding, const char *expected) {
    char bytes[MOST_BYTES];
    char out[TEXT_DECODED_SIZE(MOST_BYTES)];
    char *from = (char *)saved;
    char *to = bytes;
    size_t left = strlen(saved);
    size_t room = sizeof bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &from, &left, &to, &room), 0);
    iconv_close(converter);
    for (size_t piece = 1; piece <= 5; piece++) {
        assert_string_equal(decoded(bytes, to - bytes, piece, out), expected);
    }
}

static void every_encoding_and_line_end_gives_the_same_text(void **state) {
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};
    (void)state;
    for (size_t i = 0; i < sizeof encodings / sizeof *encodings; i++) {
        check("a\r\n\r\n\tb\rc\n", encodings[i], "a\n\n\tb\nc\n");
        check("\uFEFF\u00E9\u00A0\u20AC\U0001F600\r\n\x1A\r\n", encodings[i],
              "\u00E9 \u20AC\U0001F600\n");
        check("a\x1A\nb", encodings[i], "a\x1A\nb");
    }
    check("\u00C3t\u00E9\u00A0\u00FF\n\u00E9", "ISO-8859-1", "\u00C3t\u00E9 \u00FF\n\u00E9");
}

static void a_line_from_a_pipe_is_not_held_back(void **state) {
    TextDecoder decoder = {0};
    char out[TEXT_DECODED_SIZE(2)];
    (void)state;
    assert_int_equal(text_decode(&decoder, "\r", 1, out), 1);
    assert_int_equal(text_decode(&decoder, "\n", 1, out), 0);
    assert_int_equal(text_decode(&decoder, "A\r", 2, out), 2);
    assert_memory_equal(out, "A\n", 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_and_line_end_gives_the_same_text),
        cmocka_unit_test(a_line_from_a_pipe_is_not_held_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
