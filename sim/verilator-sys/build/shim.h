// The C interface to one Verilated design. The file that includes this one defines MODEL, its
// class; FUNCTIONS, the symbol to export; and INPUTS and OUTPUTS, which apply a macro to each port.

#include <cstddef>
#include <cstdint>
#include <mutex>

// These four types are declared again in src/lib.rs.
struct Wide {
    uint64_t low, high;
};

struct Change {
    uint64_t edges;
    Wide levels;
};

struct Outcome {
    size_t logged;
    bool saw_watched;
};

struct Functions {
    void* (*create)(const uint32_t* offsets);
    void (*destroy)(void*);
    Wide (*drive)(void*, Wide inputs);
    Outcome (*run)(void*, uint64_t edges, Wide watch, Change* log, size_t room);
};

// Verilator's contexts share some state while they are made and destroyed.
extern std::mutex glowcast_contexts;

namespace {

using Levels = unsigned __int128;

Levels join(Wide wide) { return Levels{wide.high} << 64 | wide.low; }
Wide split(Levels levels) { return {uint64_t(levels), uint64_t(levels >> 64)}; }

// Left to itself, a context starts a pool of threads.
struct Context : VerilatedContext {
    Context() { threads(1); }
};

#define FIELD(port, width) uint64_t port;
struct Shim {
    Context context;
    MODEL model{&context};
    struct { INPUTS(FIELD) OUTPUTS(FIELD) } offset{};
    struct { OUTPUTS(FIELD) } seen{};
    Levels outputs = 0;

    // Runs every cycle, so it leaves the packing to `sample`.
    bool has_changed() const {
#define DIFFERS(port, width) | (seen.port ^ model.port)
        return 0 OUTPUTS(DIFFERS);
    }

    void sample() {
#define SAMPLE(port, width) | Levels{seen.port = model.port} << offset.port
        outputs = 0 OUTPUTS(SAMPLE);
    }
};

void* create(const uint32_t* offsets) {
    const std::lock_guard<std::mutex> lock{glowcast_contexts};
    Shim* shim = new Shim;
#define PLACE(port, width) shim->offset.port = *offsets++;
    INPUTS(PLACE) OUTPUTS(PLACE)
    shim->model.clock = 0;
    return shim;
}

void destroy(void* shim) {
    const std::lock_guard<std::mutex> lock{glowcast_contexts};
    Verilated::threadContextp(&static_cast<Shim*>(shim)->context);
    delete static_cast<Shim*>(shim);
}

Wide drive(void* pointer, Wide inputs) {
    Shim& shim = *static_cast<Shim*>(pointer);
    Verilated::threadContextp(&shim.context);
#define DRIVE(port, width) \
    shim.model.port = uint64_t(join(inputs) >> shim.offset.port) & UINT64_MAX >> (64 - width);
    INPUTS(DRIVE)
    shim.model.eval();
    shim.sample();
    return split(shim.outputs);
}

// Stops early when a watched output changes or the log is full.
Outcome run(void* pointer, uint64_t edges, Wide watch, Change* log, size_t room) {
    Shim& shim = *static_cast<Shim*>(pointer);
    Verilated::threadContextp(&shim.context);
    size_t logged = 0;
    for (uint64_t ran = 0; ran < edges && logged < room;) {
        // Verilator finds an edge only by comparing two evaluations.
        shim.model.clock = 0;
        shim.model.eval();
        shim.model.clock = 1;
        shim.model.eval();
        ++ran;
        if (!shim.has_changed()) continue;
        const Levels before = shim.outputs;
        shim.sample();
        log[logged++] = {ran, split(shim.outputs)};
        if ((shim.outputs ^ before) & join(watch)) return {logged, true};
    }
    return {logged, false};
}

}  // namespace

extern "C" const Functions FUNCTIONS = {create, destroy, drive, run};
