#include "nos-support/kernel/storage/password.h"
#include "tests/support/unit.h"

/* The digests come from another SHA-256 implementation, given the same 16 bytes. */
static void hash_is_sha_256(void **state) {
    static const word rows[][3] = {
        {0, 0, 0x374708FFF7719DD},
        {01, 020012323272204000000, 0xB251442635E549F},
        {077777777777777777777, 077777777777777777777, 0xA66027AEF0D9D01},
        {012345670123456701234, 01000000000000000000, 0xDCB1799D5665AA0},
    };
    (void)state;
    for (int i = 0; i < COUNT_OF(rows); i++) {
        assert_int_equal(password_hash(rows[i][0], rows[i][1]), rows[i][2]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(hash_is_sha_256)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
