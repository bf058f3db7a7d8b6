/* What each central instruction does, for both engines. It is all inline so that the fast engine,
 * which passes constant opcodes, gets one small piece of code for each. */
#ifndef CPU6600_EXECUTE_H
#define CPU6600_EXECUTE_H

#include "cpu6600/floating_short.h"
#include "cpu6600/references.h"

/* SA1 to SA7 */
ALWAYS_INLINE Outcome set_address(Cpu *cpu, unsigned i, Word18 address) {
    Registers *r = &cpu->registers;
    if (RARELY(address >= r->fl)) {
        r->a[i] = address;
        r->x[i] = is_store(i) ? r->x[i] : 0;
        return r->em & EXIT_ADDRESS ? cpu_error_exit(cpu, EXIT_ADDRESS) : OUTCOME_NEXT;
    }
    if (is_store(i)) {
        cpu_begin_store(cpu, i, address);
    } else {
        cpu_load(cpu, i, address);
    }
    return OUTCOME_NEXT;
}

ALWAYS_INLINE void set_b(Registers *r, unsigned i, Word18 value) {
    r->b[i] = value;
    r->b[0] = 0;
}

/* 50-77 all subtract: they take one register's low 18 bits, less a second register that is first
 * combined with a constant. Registers are numbered as in a RegisterSet. */
typedef struct Increment {
    uint8_t left, right;
    Word18 flip;
} Increment;

ALWAYS_INLINE Increment increment_of(Instruction in) {
    static const uint8_t LEFT[8] = {FIRST_A, FIRST_B, FIRST_X, FIRST_X,
                                    FIRST_A, FIRST_A, FIRST_B, FIRST_B};
    unsigned form = in.opcode & 7;
    bool subtracts = form == 5 || form == 7;
    return (Increment){.left = LEFT[form] + in.j,
                       .right = FIRST_B + (form <= 2 ? 0 : in.k), /* B0 with K, which is else 0 */
                       .flip = subtracts ? 0 : in.constant ^ WORD18_MASK};
}

ALWAYS_INLINE Word18 increment_result(const Registers *r, Increment increment) {
    return subtract18((Word18)r->operating[increment.left] & WORD18_MASK,
                      (Word18)r->operating[increment.right] ^ increment.flip);
}

/* 50-77, without a reference */
ALWAYS_INLINE void execute_increment(Registers *r, Instruction in) {
    Word18 value = increment_result(r, increment_of(in));
    if (in.opcode < 060) {
        r->a[0] = value;
    } else if (in.opcode < 070) {
        set_b(r, in.i, value);
    } else {
        r->x[in.i] = extend_sign(value, WORD18_SIGN);
    }
}

static inline Word18 operand_conditions(Word x) {
    return (float_is_infinite(x) ? EXIT_INFINITE : 0) |
           (float_is_indefinite(x) ? EXIT_INDEFINITE : 0);
}

ALWAYS_INLINE Word floating_result(unsigned opcode, Word a, Word b) {
    /* clang-format off */
    switch (opcode) {
    case 030: return float_add(a, b, PRECISION_UPPER);
    case 031: return float_add(a, b ^ WORD_MASK, PRECISION_UPPER);
    case 032: return float_add(a, b, PRECISION_LOWER);
    case 033: return float_add(a, b ^ WORD_MASK, PRECISION_LOWER);
    case 034: return float_add(a, b, PRECISION_ROUNDED);
    case 035: return float_add(a, b ^ WORD_MASK, PRECISION_ROUNDED);
    case 040: return float_multiply(a, b, PRECISION_UPPER);
    case 041: return float_multiply(a, b, PRECISION_ROUNDED);
    case 042: return float_multiply(a, b, PRECISION_LOWER);
    case 044: return float_divide(a, b, PRECISION_UPPER);
    default:  return float_divide(a, b, PRECISION_ROUNDED);
    }
    /* clang-format on */
}

/* 30-35, 40-42, 44 and 45 */
ALWAYS_INLINE bool is_floating(unsigned opcode) {
    return opcode >= 030 && opcode <= 045 && opcode != 036 && opcode != 037 && opcode != 043;
}

/* The conditions to record if the instruction will end in an error exit, else 0. The exits look at
 * the operands, not at the result. */
ALWAYS_INLINE Word18 floating_exit(const Registers *r, Instruction in) {
    if (!is_floating(in.opcode) || !(r->em & (EXIT_INFINITE | EXIT_INDEFINITE))) {
        return 0;
    }
    Word18 conditions = operand_conditions(r->x[in.j]) | operand_conditions(r->x[in.k]);
    return conditions & r->em ? conditions : 0;
}

/* Executes a floating-point instruction if there is a short way, and says whether there was. */
ALWAYS_INLINE bool execute_short_way(Registers *r, Instruction in) {
    Word a = r->x[in.j];
    Word b = r->x[in.k];
    Word result = 0;
    Word18 shift_count = 0;
    /* clang-format off */
    bool done = (in.opcode == 024 && float_normalize_short(b, &result, &shift_count)) ||
                (in.opcode == 030 && float_add_short(a, b, &result)) ||
                (in.opcode == 031 && float_add_short(a, b ^ WORD_MASK, &result)) ||
                (in.opcode == 040 && float_multiply_short(a, b, &result)) ||
                (in.opcode == 042 && integer_multiply_short(a, b, &result)) ||
                (in.opcode == 044 && float_divide_short(a, b, &result));
    /* clang-format on */
    if (done) {
        r->x[in.i] = result;
    }
    if (done && in.opcode == 024) {
        set_b(r, in.j, shift_count);
    }
    return done;
}

/* 030-037. The odd tests are the opposites of the even ones. */
ALWAYS_INLINE bool test_x(unsigned test, Word x) {
    const bool holds[4] = {((x + 1) & WORD_MASK) <= 1, /* +0 or -0 */
                           !(x & WORD_SIGN), !float_is_infinite(x), !float_is_indefinite(x)};
    return holds[test / 2] != (test & 1);
}

/* 04-07. The order is that of the numbers, with +0 above -0. */
ALWAYS_INLINE bool compare_b(unsigned opcode, Word18 a, Word18 b) {
    bool holds = opcode < 006 ? a == b : (a ^ WORD18_SIGN) >= (b ^ WORD18_SIGN);
    return holds != (opcode & 1);
}

/* 010-013 */
ALWAYS_INLINE Outcome execute_rj_or_xj(Cpu *cpu, Instruction in) {
    Registers *r = &cpu->registers;
    if (in.i == 0) {
        if (RARELY(in.constant >= r->fl)) { /* unconfirmed: this exit needs no selecting */
            return cpu_error_exit(cpu, EXIT_ADDRESS);
        }
        hasten_stores(cpu, in.constant); /* the pipeline asks for the store itself */
        return OUTCOME_JUMP;
    }
    if (in.i != 3 || !cpu->has_cej_mej) {
        return cpu_error_exit(cpu, 0); /* RE and WE need ECS, and XJ its option */
    }
    /* Unconfirmed: an XJ may stand in any parcel. */
    cpu->package = cpu->monitor ? add18(r->b[in.j], in.constant) : r->ma;
    cpu->xj_issued = true;
    r->p = (r->p + 1) & WORD18_MASK;
    return OUTCOME_EXCHANGE;
}

/* 00-07, and what cannot be executed. */
ALWAYS_INLINE Outcome execute_branch(Cpu *cpu, Instruction in) {
    Registers *r = &cpu->registers;
    switch (in.opcode) {
    case 000:
        return OUTCOME_STOP;
    case OPCODE_RJ_OR_XJ:
        return execute_rj_or_xj(cpu, in);
    case OPCODE_JP:
        return add18(r->b[in.i], in.constant) << OUTCOME_TARGET_SHIFT | OUTCOME_JUMP;
    case OPCODE_TEST_X:
        return test_x(in.i, r->x[in.j]) ? OUTCOME_JUMP : OUTCOME_NEXT;
    case OPCODE_ILLEGAL:
        return cpu_error_exit(cpu, 0);
    case OPCODE_BAD_ADDRESS: /* unconfirmed: RA is written even if the exit is not selected */
        return cpu_error_exit(cpu, EXIT_ADDRESS);
    default:
        return compare_b(in.opcode, r->b[in.i], r->b[in.j]) ? OUTCOME_JUMP : OUTCOME_NEXT;
    }
}

/* 10-17: the upper four complement Xk. */
ALWAYS_INLINE Word boolean_result(unsigned opcode, Word xj, Word xk) {
    Word right = opcode & 4 ? xk ^ WORD_MASK : xk;
    switch (opcode & 3) {
    case 0:
        return opcode & 4 ? right : xj;
    case 1:
        return xj & right;
    case 2:
        return xj | right;
    default:
        return xj ^ right;
    }
}

/* 20-27 */
ALWAYS_INLINE Word shift_result(Registers *r, Instruction in) {
    Word18 side_result;
    Word result;
    switch (in.opcode) {
    case 020:
        return rotate_left60(r->x[in.i], in.j * 8U + in.k);
    case 021:
        return shift_right60(r->x[in.i], in.j * 8U + in.k);
    case 022:
        return shift_nominal(r->x[in.k], r->b[in.j]);
    case 023:
        return shift_nominal(r->x[in.k], r->b[in.j] ^ WORD18_MASK);
    case 027:
        return float_pack(r->x[in.k], r->b[in.j]);
    case 026:
        result = float_unpack(r->x[in.k], &side_result);
        break;
    default:
        result = float_normalize(r->x[in.k], in.opcode == 025, &side_result);
        break;
    }
    set_b(r, in.j, side_result);
    return result;
}

/* Any instruction but a branch, a load or a store. */
ALWAYS_INLINE void execute_in_registers(Registers *r, Instruction in) {
    if (execute_short_way(r, in)) {
        return;
    }
    if (in.opcode >= 050) {
        execute_increment(r, in);
    } else if (in.opcode < 020) {
        r->x[in.i] = boolean_result(in.opcode, r->x[in.j], r->x[in.k]);
    } else if (in.opcode < 030) {
        r->x[in.i] = shift_result(r, in);
    } else if (in.opcode == 036) {
        r->x[in.i] = add60(r->x[in.j], r->x[in.k]);
    } else if (in.opcode == 037) {
        r->x[in.i] = subtract60(r->x[in.j], r->x[in.k]);
    } else if (in.opcode == 043) {
        r->x[in.i] = left_mask(in.j * 8U + in.k);
    } else if (in.opcode == 047) {
        r->x[in.i] = count_ones(r->x[in.k]);
    } else if (in.opcode != OPCODE_PASS) { /* unconfirmed: every 46xxx is a pass */
        r->x[in.i] = floating_result(in.opcode, r->x[in.j], r->x[in.k]);
    }
}

ALWAYS_INLINE Outcome cpu_execute(Cpu *cpu, Instruction in) {
    Registers *r = &cpu->registers;
    if (in.opcode < 010 || in.opcode > 077) {
        return execute_branch(cpu, in);
    }
    if (makes_reference(in)) {
        return set_address(cpu, in.i, increment_result(r, increment_of(in)));
    }
    Word18 conditions = floating_exit(r, in);
    execute_in_registers(r, in);
    return conditions ? cpu_error_exit(cpu, conditions) : OUTCOME_NEXT;
}

#endif
