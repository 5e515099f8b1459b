/* spl/programs/sieve.spl, statement for statement. */

#include "checked.h"

#define LENGTH 100000

static void sieve(int is_prime[LENGTH], int limit, int *count) {
    int n = 2;
    while (n < limit) {
        is_prime[CHECKED(n, LENGTH)] = 1;
        n = n + 1;
    }
    n = 2;
    while (n < limit) {
        if (is_prime[CHECKED(n, LENGTH)] == 1) {
            *count = *count + 1;
            int multiple = n + n;
            while (multiple < limit) {
                is_prime[CHECKED(multiple, LENGTH)] = 0;
                multiple = multiple + n;
            }
        }
        n = n + 1;
    }
}

int main(void) {
    int is_prime[LENGTH];
    int total = 0;
    for (int round = 0; round < 200; round = round + 1) {
        sieve(is_prime, LENGTH, &total);
    }
    printf("%d\n", total);
}
