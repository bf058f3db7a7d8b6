/* Turns each step of the memo into an op: picks its operands out once, so that the replay need not,
 * and pairs it with the op before it. */
#include "cpu6600/execute.h"
#include "cpu6600/memo_steps.h"

/* Any function of two bits is an exclusive or of four terms, which its truth table gives. */
static OpKind prepare_logic(Op *op, Instruction in) {
    Word neither = boolean_result(in.opcode, 0, 0);
    Word left = boolean_result(in.opcode, WORD_MASK, 0);
    Word right = boolean_result(in.opcode, 0, WORD_MASK);
    Word both = boolean_result(in.opcode, WORD_MASK, WORD_MASK);
    op->base = neither;
    op->with_left = (int8_t)(left ^ neither);
    op->with_right = (int8_t)(right ^ neither);
    op->with_both = (int8_t)(both ^ left ^ right ^ neither);
    return KIND_logic;
}

static OpKind prepare_constant(Op *op, Word value) {
    op->base = value;
    op->with_left = op->with_right = op->with_both = 0;
    return KIND_logic;
}

static OpKind prepare_increment(Op *op, Instruction in) {
    static const uint8_t RESULTS[] = {FIRST_A, FIRST_B, FIRST_X};
    Increment increment = increment_of(in);
    op->left = increment.left;
    op->right = increment.right;
    op->constant = increment.flip;
    if (in.opcode < 060 && in.i != 0) {
        return is_store(in.i) ? KIND_store : KIND_load;
    }
    op->result += RESULTS[in.opcode / 8 - 5];
    op->word = in.opcode >= 070 ? WORD18_SIGN : 0;
    if (increment.left == FIRST_B && increment.right == FIRST_B) { /* B0 is a constant */
        return prepare_constant(op, extend_sign(subtract18(0, increment.flip), op->word));
    }
    return KIND_set;
}

/* An odd test is the opposite of the even one before it, and only even ones are replayed. */
static OpKind prepare_test(Op *op, Instruction in, bool taken) {
    if (in.opcode == OPCODE_TEST_X) {
        op->detail = taken != (in.i & 1);
        return in.i < 2 ? KIND_zero_test : KIND_sign_test;
    }
    op->detail = taken != (in.opcode & 1);
    return in.opcode < 006 ? KIND_equal_test : KIND_order_test;
}

static bool is_plain_test(Instruction in) {
    return (in.opcode == OPCODE_TEST_X && in.i < 4) || (in.opcode >= 004 && in.opcode <= 007);
}

static OpKind prepare_instruction(Op *op, Instruction in, Outcome outcome) {
    op->result = in.i;
    op->left = in.j;
    op->right = in.k;
    if (is_plain_test(in)) {
        return prepare_test(op, in, outcome == OUTCOME_JUMP);
    }
    if (in.opcode >= 050 && in.opcode <= 077 && outcome == OUTCOME_NEXT) {
        return prepare_increment(op, in);
    }
    if (in.opcode >= 010 && in.opcode <= 017) {
        return prepare_logic(op, in);
    }
    switch (in.opcode) {
    case 020:
        op->detail = (in.j * 8 + in.k) % 60;
        return KIND_rotate;
    case 022:
    case 023:
        op->constant = in.opcode == 023 ? WORD18_MASK : 0;
        return KIND_shift;
    case 036:
    case 037:
        op->word = in.opcode == 036 ? WORD_MASK : 0;
        return KIND_sum;
    case 043:
        return prepare_constant(op, left_mask(in.j * 8U + in.k));
    default:
        op->word = outcome;
        op->constant = in.constant;
        return KIND_NONE;
    }
}

static OpKind bank_kind(const Question *question, BankReply reply) {
    bool fetches = question->kind == ASK_FETCH_BANK;
    if (reply == BANK_DISPLACED) {
        return KIND_NONE;
    }
    if (reply == BANK_REFUSED) {
        return fetches ? KIND_refused_fetch : KIND_refused_operand;
    }
    if (fetches) {
        return KIND_fetch;
    }
    return is_store(question->address) ? KIND_storing : KIND_loading;
}

static OpKind prepare(Op *op, const Step *step) {
    const Question *question = &step->question;
    switch (question->kind) {
    case ASK_NOTHING:
        return KIND_join;
    case ASK_WORD:
        op->word = step->answer;
        op->constant = question->address;
        return KIND_word;
    case ASK_EXECUTE:
        return prepare_instruction(op, question->instruction, (Outcome)step->answer);
    case ASK_FETCH_BANK:
    case ASK_OPERAND_BANK:
        op->address = question->address;
        return bank_kind(question, (BankReply)step->answer);
    default:
        return KIND_NONE;
    }
}

/* The second of a pair has a handler too, so that the replay can resume at any op. */
void memo_prepare_op(Memo *memo, const Scoreboard *board) {
    const Step *step = &memo->steps[memo->step_count - 1];
    Op *op = &memo->ops[memo->step_count - 1];
    OpKind kind = prepare(op, step);
    bool store_may_be_due = board->storing >> FIRST_X & ~board->accepted;
    if (kind == KIND_NONE || (kind == KIND_load && store_may_be_due)) {
        op->run = replay_single_handler(&step->question);
        memo->unpaired = KIND_NONE;
        return;
    }
    op->run = replay_pair_handler(kind, KIND_NONE);
    Handler *pair = replay_pair_handler(memo->unpaired, kind);
    if (pair) {
        op[-1].run = pair;
    }
    memo->unpaired = pair ? KIND_NONE : kind;
}

void memo_link_op(Memo *memo, uint32_t from, uint64_t answer, uint32_t to) {
    const Step *step = &memo->steps[from];
    QuestionKind kind = step->question.kind;
    bool tries_bank = kind == ASK_FETCH_BANK || kind == ASK_OPERAND_BANK;
    if ((tries_bank && step->answer != BANK_DISPLACED && answer != BANK_DISPLACED) ||
        (kind == ASK_EXECUTE && is_plain_test(step->question.instruction))) {
        memo->ops[from].other = &memo->ops[to];
    }
}
