// Plays steps.bin to mutants 0 to N, and prints for each whether its pins went wrong.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "Vtop.h"

struct Step {
    // Clock edges to run first, with the outputs steady until the last. All ones: power up anew.
    uint64_t edges;
    // Zero if another step follows in the same picosecond.
    uint64_t check;
    uint32_t inputs[4];
    uint32_t outputs[4];
};

static int mutant;

extern "C" short chosen_mutant() { return mutant; }

static bool is_killed(FILE* steps) {
    std::unique_ptr<Vtop> top;
    Step step, before{};
    const auto differs = [&](const Step& from) {
        return std::memcmp(top->outputs.data(), from.outputs, sizeof from.outputs) != 0;
    };
    for (std::rewind(steps); std::fread(&step, sizeof step, 1, steps) == 1; before = step) {
        if (step.edges == UINT64_MAX) {
            top.reset();
            top = std::make_unique<Vtop>();
            step.edges = 0;
        }
        for (uint64_t edge = 0; edge < step.edges; edge++) {
            if (differs(before)) return true;
            top->clock = 0;
            top->eval();
            top->clock = 1;
            top->eval();
        }
        std::memcpy(top->inputs.data(), step.inputs, sizeof step.inputs);
        top->eval();
        if (step.check && differs(step)) return true;
    }
    return false;
}

int main(int, char** argv) {
    FILE* steps = std::fopen("steps.bin", "rb");
    if (!steps) return EXIT_FAILURE;
    for (mutant = 0; mutant <= std::atoi(argv[1]); mutant++) {
        std::puts(is_killed(steps) ? "killed" : "alive");
    }
}
