// Exceptions, destructors, jump tables, computed goto, longjmp and signals.
#include <csetjmp>
#include <csignal>
#include <cstdio>
#include <map>
#include <stdexcept>
#include <string>

namespace {
unsigned long trace;
sigjmp_buf back;

struct Guard {
    unsigned depth;
    ~Guard() { trace = trace * 31 + depth; }
};

unsigned descend(unsigned n, unsigned depth) {
    Guard guard{depth};
    switch (n % 9) {
    case 0: throw std::runtime_error(std::to_string(n));
    case 1: if (n & 64) break; [[fallthrough]];
    case 2: return n + depth;
    case 3: throw n;
    case 4: return descend(n / 2, depth + 1) * 3;
    case 5: try { return descend(n / 3, depth + 1); } catch (unsigned m) { return m ^ n; }
    case 6: try { return descend(n + 3, depth + 1); } catch (...) { trace++; throw; }
    case 7: return std::stoi(n & 1 ? "x" : "12");
    }
    return descend(n / 5, depth + 1) + 1;
}

unsigned interpret(unsigned program) {
    static void *const steps[] = {&&add, &&shift, &&flip, &&stop};
    unsigned value = program;
    program |= 3u << 20;
next:  program >>= 2; goto *steps[program & 3];
add:   value += program; goto next;
shift: value <<= 1; goto next;
flip:  value = ~value; goto next;
stop:  return value;
}
} // namespace

int main() {
    std::map<std::string, unsigned> outcomes;
    for (unsigned n = 0; n < 2000; n++) {
        try {
            outcomes["returned"] += descend(n, 0) + interpret(n);
        } catch (const std::exception &error) {
            outcomes[std::string(error.what(), 1)]++;
        } catch (unsigned m) {
            outcomes["number"] += m;
        }
    }
    std::signal(SIGUSR1, [](int) { siglongjmp(back, 1); });
    if (!sigsetjmp(back, 1)) return std::raise(SIGUSR1) + 1;
    for (auto &[name, count] : outcomes) std::printf("%s %u\n", name.c_str(), count);
    std::printf("%lu\n", trace);
}
