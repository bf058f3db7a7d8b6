#include "nos-support/kernel/storage/password.h"

#define LOW_32 ((word)0xFFFFFFFF)

/* The constants of FIPS 180-4. */
static const word initial[8] = {0x6A09E667, 0xBB67AE85, 0x3C6EF372, 0xA54FF53A,
                                0x510E527F, 0x9B05688C, 0x1F83D9AB, 0x5BE0CD19};
static const word round_constants[64] = {
    0x428A2F98, 0x71374491, 0xB5C0FBCF, 0xE9B5DBA5, 0x3956C25B, 0x59F111F1, 0x923F82A4, 0xAB1C5ED5,
    0xD807AA98, 0x12835B01, 0x243185BE, 0x550C7DC3, 0x72BE5D74, 0x80DEB1FE, 0x9BDC06A7, 0xC19BF174,
    0xE49B69C1, 0xEFBE4786, 0x0FC19DC6, 0x240CA1CC, 0x2DE92C6F, 0x4A7484AA, 0x5CB0A9DC, 0x76F988DA,
    0x983E5152, 0xA831C66D, 0xB00327C8, 0xBF597FC7, 0xC6E00BF3, 0xD5A79147, 0x06CA6351, 0x14292967,
    0x27B70A85, 0x2E1B2138, 0x4D2C6DFC, 0x53380D13, 0x650A7354, 0x766A0ABB, 0x81C2C92E, 0x92722C85,
    0xA2BFE8A1, 0xA81A664B, 0xC24B8B70, 0xC76C51A3, 0xD192E819, 0xD6990624, 0xF40E3585, 0x106AA070,
    0x19A4C116, 0x1E376C08, 0x2748774C, 0x34B0BCB5, 0x391C0CB3, 0x4ED8AA4A, 0x5B9CCA4F, 0x682E6FF3,
    0x748F82EE, 0x78A5636F, 0x84C87814, 0x8CC70208, 0x90BEFFFA, 0xA4506CEB, 0xBEF9A3F7, 0xC67178F2};

static word turned(word value, int right) {
    return value >> right | (value << (32 - right) & LOW_32);
}

static word mixed(word value, int a, int b, int c) {
    return turned(value, a) ^ turned(value, b) ^ turned(value, c);
}

/* The message schedule is kept as its last 16 words. */
static word scheduled(word *schedule, int round) {
    if (round >= 16) {
        word far = schedule[(round + 1) & 15];
        word near = schedule[(round + 14) & 15];
        word sum = schedule[round & 15] + (turned(far, 7) ^ turned(far, 18) ^ far >> 3) +
                   schedule[(round + 9) & 15] + (turned(near, 17) ^ turned(near, 19) ^ near >> 10);
        schedule[round & 15] = sum & LOW_32;
    }
    return schedule[round & 15];
}

word password_hash(word salt, word password) {
    word schedule[16] = {salt >> 32, salt & LOW_32, password >> 32, password & LOW_32, 0x80000000};
    word state[8];
    schedule[15] = 128; /* the length in bits */
    for (int i = 0; i < 8; i++) {
        state[i] = initial[i];
    }
    for (int round = 0; round < 64; round++) {
        word choice = state[6] ^ (state[4] & (state[5] ^ state[6]));
        word majority = (state[0] & state[1]) | (state[2] & (state[0] | state[1]));
        word sum = state[7] + mixed(state[4], 6, 11, 25) + choice + round_constants[round] +
                   scheduled(schedule, round);
        for (int i = 7; i > 0; i--) {
            state[i] = state[i - 1];
        }
        state[4] = (state[4] + sum) & LOW_32;
        state[0] = (sum + mixed(state[1], 2, 13, 22) + majority) & LOW_32;
    }
    return ((state[0] + initial[0]) & LOW_32) << 28 | ((state[1] + initial[1]) & LOW_32) >> 4;
}
