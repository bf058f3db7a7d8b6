/* The machine's units of data and of time. */
#ifndef CPU6600_TYPES_H
#define CPU6600_TYPES_H

#include <stdbool.h>
#include <stdint.h>

typedef uint64_t Word;   /* 60 bits, right-justified; the top four are zero */
typedef uint32_t Word18; /* an address, or an A or B register */
typedef uint16_t Word12; /* a PP or channel word */
typedef uint64_t Cycle;  /* 100 ns minor cycles since the machine was created */

#define WORD_MASK UINT64_C(077777777777777777777)
#define WORD18_MASK 0777777U
#define WORD12_MASK 07777U

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define NEVER_INLINE static __attribute__((noinline))
#define INLINES_ALL __attribute__((flatten))
#define USUALLY(condition) __builtin_expect(!!(condition), 1)
#define RARELY(condition) __builtin_expect(!!(condition), 0)

#define CYCLE_NEVER UINT64_MAX
#define MAJOR_CYCLE 10 /* one microsecond */
#define CYCLES_PER_SECOND UINT64_C(10000000)

#endif
