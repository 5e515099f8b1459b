/* SPL's bounds check, as cheap as it gets without optimisation: no call, and an index that is
   computed once and kept in a register. */

#include <stdio.h>
#include <stdlib.h>

static _Noreturn void index_error(void) {
    fputs("error: index out of bounds\n", stderr);
    exit(3);
}

#define CHECKED(index, length)                  \
    ({                                          \
        register unsigned checked = (index);    \
        if (checked >= (length)) index_error(); \
        checked;                                \
    })
