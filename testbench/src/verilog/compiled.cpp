// Reads and prints what the Icarus bench in replay.rs does.

#include <cinttypes>
#include <cstdio>

#include "verilated.cpp"
#include "verilated_threads.cpp"

int main() {
    VerilatedContext context;
    context.threads(1);
    Vbench bench{&context};
    VlWide<4> seen{}, next{};
    bool is_first = true;
    const auto settle = [&](const char* cause, uint64_t number) {
        bench.eval();
        if (!is_first && std::equal(&seen[0], &seen[0] + 4, &bench.outputs[0])) return;
        is_first = false;
        seen = bench.outputs;
        char bits[129] = {};
        for (int bit = 0; bit < 128; ++bit) bits[127 - bit] = '0' + (seen[bit / 32] >> bit % 32 & 1);
        std::printf("%s %" PRIu64 " %s\n", cause, number, bits);
    };

    std::FILE* file = std::fopen("stimulus.txt", "r");
    if (!file) return 1;
    const char* format = "%" SCNx64 " %8x%8x%8x%8x";
    uint64_t edges = 0, steps = 0, due;
    bench.clock = 0;
    while (std::fscanf(file, format, &due, &next[3], &next[2], &next[1], &next[0]) == 5) {
        while (edges < due) {
            bench.clock = 1;
            settle("edge", ++edges);
            bench.clock = 0;
            bench.eval();
        }
        bench.inputs = next;
        settle("step", steps++);
    }
}
