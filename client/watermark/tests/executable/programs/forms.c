// Calls each generated function with values around every boundary, and prints a digest for each.
#include <stdint.h>
#include <stdio.h>

typedef uint64_t function(uint64_t, uint64_t);
extern function *const functions[];

int main(void) {
    static const uint64_t centers[] = {0, 5, 127, -127, 1 << 15, 1ul << 31, 1ul << 32, 1ul << 63};
    enum { VALUES = 5 * sizeof centers / sizeof *centers };
    for (function *const *f = functions; *f; f++) {
        uint64_t digest = 0;
        for (int a = 0; a < VALUES; a++)
            for (int b = 0; b < VALUES; b++) {
                digest ^= (*f)(centers[a / 5] + a % 5 - 2, centers[b / 5] + b % 5 - 2);
                digest = (digest ^ digest >> 29) * 0x9e3779b97f4a7c15 + 1;
            }
        printf("%lx\n", digest);
    }
}
