#include <cstdio>
#include <cstdlib>

#include "fuzzing.hpp"

int main(int argc, char** argv) {
    if (argc != 3) {
        std::fputs("usage: fuzz_sweep SEED COUNT\n", stderr);
        return 2;
    }
    const auto report = czsweep::testing::fuzz_sweeps(std::strtoull(argv[1], nullptr, 10),
                                                      std::strtoull(argv[2], nullptr, 10));
    std::printf("%zu accepted, %zu refused\n%s\n", report.accepted, report.refused,
                report.fault.empty() ? "no fault" : report.fault.c_str());
    return report.fault.empty() ? 0 : 1;
}
