/* What each central instruction does, for both engines. It is all inline so that the fast engine,
 * which passes constant opcodes, gets one small piece of code for each. */
#ifndef CPU6600_EXECUTE_H
#define CPU6600_EXECUTE_H

#include "cpu6600/cpu.h"
#include "cpu6600/floating.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define RARELY(condition) __builtin_expect(!!(condition), 0)

ALWAYS_INLINE void cpu_fetch(Cpu *cpu, Word18 address) {
    const Registers *r = &cpu->registers;
    cpu->stack[address % STACK_WORDS] =
        RARELY(address >= r->fl) ? BAD_ADDRESS_WORD : *memory_word(&cpu->memory, r->ra + address);
}

/* Stores never reach the stack, so a word that is already there runs in its old form. */
ALWAYS_INLINE uint64_t cpu_begin_word(Cpu *cpu, QuestionKind kind, Word18 address) {
    cpu->registers.p = address & WORD18_MASK;
    if (kind == ASK_TARGET_WORD) {
        cpu_fetch(cpu, address);
    }
    Word word = cpu->stack[address % STACK_WORDS];
    if (kind != ASK_STACKED_WORD) {
        cpu_fetch(cpu, address + 1);
    }
    return word | cpu->exchange_asked;
}

/* Ai cannot change while its reference is in progress, since that keeps Xi claimed. */
ALWAYS_INLINE BankReply cpu_request_bank(Cpu *cpu, QuestionKind kind, Word18 address, Cycle now) {
    const Registers *r = &cpu->registers;
    Word18 absolute = kind == ASK_OPERAND_BANK    ? r->ra + r->a[address]
                      : kind == ASK_RELATIVE_BANK ? r->ra + address
                                                  : cpu->package + address;
    return memory_request_cpu(&cpu->memory, absolute, now);
}

ALWAYS_INLINE Outcome set_address(Cpu *cpu, unsigned i, Word18 address) {
    Registers *r = &cpu->registers;
    r->a[i] = address;
    if (i == 0) {
        return OUTCOME_NEXT;
    }
    if (RARELY(address >= r->fl)) {
        if (!is_store(i)) {
            r->x[i] = 0;
        }
        return r->em & EXIT_ADDRESS ? cpu_error_exit(cpu, EXIT_ADDRESS) : OUTCOME_NEXT;
    }
    Word *word = memory_word(&cpu->memory, r->ra + address);
    if (is_store(i)) {
        *word = r->x[i];
    } else {
        r->x[i] = *word;
    }
    return OUTCOME_NEXT;
}

ALWAYS_INLINE void set_b(Registers *r, unsigned i, Word18 value) {
    r->b[i] = value;
    r->b[0] = 0;
}

/* 50-77 */
ALWAYS_INLINE Outcome execute_increment(Cpu *cpu, Instruction in) {
    Registers *r = &cpu->registers;
    unsigned form = in.opcode & 7;
    Word18 left = form == 2 || form == 3   ? (Word18)r->x[in.j] & WORD18_MASK
                  : form == 1 || form >= 6 ? r->b[in.j]
                                           : r->a[in.j];
    Word18 right = form <= 2 ? in.constant : r->b[in.k];
    Word18 value = form == 5 || form == 7 ? subtract18(left, right) : add18(left, right);
    if (in.opcode < 060) {
        return set_address(cpu, in.i, value);
    }
    if (in.opcode < 070) {
        set_b(r, in.i, value);
    } else {
        r->x[in.i] = extend18(value);
    }
    return OUTCOME_NEXT;
}

static inline Word18 operand_conditions(Word x) {
    return float_is_infinite(x) ? EXIT_INFINITE : float_is_indefinite(x) ? EXIT_INDEFINITE : 0;
}

/* 30-35, 40-42, 44 and 45. The exits look at the operands, not at the result. */
ALWAYS_INLINE Outcome execute_floating(Cpu *cpu, Instruction in) {
    Registers *r = &cpu->registers;
    Word a = r->x[in.j];
    Word b = r->x[in.k];
    Precision precision =
        in.opcode == 032 || in.opcode == 033 || in.opcode == 042 ? PRECISION_LOWER
        : in.opcode == 034 || in.opcode == 035 || in.opcode == 041 || in.opcode == 045
            ? PRECISION_ROUNDED
            : PRECISION_UPPER;
    r->x[in.i] = in.opcode < 040   ? float_add(a, in.opcode & 1 ? b ^ WORD_MASK : b, precision)
                 : in.opcode < 044 ? float_multiply(a, b, precision)
                                   : float_divide(a, b, precision);
    if (r->em & (EXIT_INFINITE | EXIT_INDEFINITE)) {
        Word18 conditions = operand_conditions(a) | operand_conditions(b);
        if (RARELY(conditions & r->em)) {
            return cpu_error_exit(cpu, conditions);
        }
    }
    return OUTCOME_NEXT;
}

/* 030-037. The odd tests are the opposites of the even ones. */
ALWAYS_INLINE bool test_x(unsigned test, Word x) {
    bool holds = test < 2   ? x == 0 || x == WORD_MASK
                 : test < 4 ? !(x & WORD_SIGN)
                 : test < 6 ? !float_is_infinite(x)
                            : !float_is_indefinite(x);
    return holds != (test & 1);
}

/* 04-07. The order is that of the numbers, with +0 above -0. */
ALWAYS_INLINE bool compare_b(unsigned opcode, Word18 a, Word18 b) {
    bool holds = opcode < 006 ? a == b : (a ^ WORD18_SIGN) >= (b ^ WORD18_SIGN);
    return holds != (opcode & 1);
}

/* 010-013 */
ALWAYS_INLINE Outcome execute_rj_or_xj(Cpu *cpu, Instruction in) {
    Registers *r = &cpu->registers;
    Word18 next = (r->p + 1) & WORD18_MASK;
    if (in.i == 0) {
        if (RARELY(in.constant >= r->fl)) {
            return cpu_error_exit(cpu, EXIT_ADDRESS);
        }
        *memory_word(&cpu->memory, r->ra + in.constant) = (Word)0400 << 48 | (Word)next << 30;
        return OUTCOME_JUMP;
    }
    if (in.i != 3 || !cpu->has_cej_mej) {
        return cpu_error_exit(cpu, 0); /* RE and WE need ECS, and XJ its option */
    }
    cpu->package = cpu->monitor ? add18(r->b[in.j], in.constant) : r->ma;
    cpu->xj_issued = true;
    r->p = next;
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
        cpu->jump_target = add18(r->b[in.i], in.constant);
        return OUTCOME_JUMP;
    case OPCODE_TEST_X:
        return test_x(in.i, r->x[in.j]) ? OUTCOME_JUMP : OUTCOME_NEXT;
    case OPCODE_ILLEGAL:
        return cpu_error_exit(cpu, 0);
    case OPCODE_BAD_ADDRESS:
        return cpu_error_exit(cpu, EXIT_ADDRESS);
    default:
        return compare_b(in.opcode, r->b[in.i], r->b[in.j]) ? OUTCOME_JUMP : OUTCOME_NEXT;
    }
}

/* 10-17: the upper four complement Xk. */
ALWAYS_INLINE Word boolean_result(const Registers *r, Instruction in) {
    Word right = in.opcode & 4 ? r->x[in.k] ^ WORD_MASK : r->x[in.k];
    switch (in.opcode & 3) {
    case 0:
        return in.opcode & 4 ? right : r->x[in.j];
    case 1:
        return r->x[in.j] & right;
    case 2:
        return r->x[in.j] | right;
    default:
        return r->x[in.j] ^ right;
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

ALWAYS_INLINE Outcome cpu_execute(Cpu *cpu, Instruction in) {
    Registers *r = &cpu->registers;
    if (in.opcode < 010 || in.opcode > 077) {
        return execute_branch(cpu, in);
    }
    if (in.opcode >= 050) {
        return execute_increment(cpu, in);
    }
    if (in.opcode < 020) {
        r->x[in.i] = boolean_result(r, in);
    } else if (in.opcode < 030) {
        r->x[in.i] = shift_result(r, in);
    } else if (in.opcode == 036) {
        r->x[in.i] = add60(r->x[in.j], r->x[in.k]);
    } else if (in.opcode == 037) {
        r->x[in.i] = subtract60(r->x[in.j], r->x[in.k]);
    } else if (in.opcode == 043) {
        r->x[in.i] = left_mask(in.j * 8U + in.k);
    } else if (in.opcode == 047) {
        r->x[in.i] = (Word)__builtin_popcountll(r->x[in.k]);
    } else if (in.opcode != OPCODE_PASS) {
        return execute_floating(cpu, in);
    }
    return OUTCOME_NEXT;
}

#endif
