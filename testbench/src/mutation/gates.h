// Simulates 256 copies of a netlist of gates at once, one in each bit of a word. A gate is worked
// out only when one of its inputs changes in a copy that is still `live`.
#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

typedef uint64_t Lanes __attribute__((vector_size(32)));
typedef std::vector<int> Nets;

const Lanes NONE = {}, ALL = ~NONE;
// The first two nets are constants.
const int LOW = 0, HIGH = 1;

inline bool any(Lanes lanes) { return lanes[0] | lanes[1] | lanes[2] | lanes[3]; }
inline bool has(Lanes lanes, int lane) { return lanes[lane / 64] >> lane % 64 & 1; }
inline Lanes choose(Lanes by, Lanes one, Lanes zero) { return (by & one) | (~by & zero); }

// Every gate is `(by ? one : zero) ^ flip`. One that has a `ram` stands for that RAM's read port.
struct Gate { int out, by, one, zero, flip, ram = -1; };
struct FlipFlop { int clock, d, q; };
struct Ram {
    int clock = LOW;
    Nets read_address, read_data, write_address, write_data, write_enable;
    std::vector<bool> contents;
};
struct Netlist {
    int nets = 2;
    std::vector<Gate> gates;
    std::vector<FlipFlop> flip_flops;
    std::vector<Ram> rams;
};

class Circuit {
public:
    Lanes live = ALL;

    explicit Circuit(const Netlist& netlist) : it(netlist), readers(it.nets), samplers(it.nets) {
        sort_gates();
        for (int gate = 0; gate < int(it.gates.size()); gate++) {
            for (int net : inputs_of(it.gates[gate])) readers[net].push_back(gate);
            if (it.gates[gate].ram >= 0) read_ports[it.gates[gate].ram] = gate;
        }
        for (int at = 0; at < int(it.flip_flops.size()); at++) {
            samplers[it.flip_flops[at].d].push_back(at);
            domain_of.push_back(domain(it.flip_flops[at].clock));
        }
        for (int at = 0; at < int(it.rams.size()); at++) domains[domain(it.rams[at].clock)].rams.push_back(at);
    }

    // Every net goes low, and every RAM gets its contents. Set the inputs, and then `start`.
    void power_up() {
        levels.assign(it.nets, NONE);
        levels[HIGH] = ALL;
        words.clear();
        for (const Ram& ram : it.rams) {
            words.emplace_back(ram.read_data.size() << ram.read_address.size(), NONE);
            for (size_t bit = 0; bit < std::min(ram.contents.size(), words.back().size()); bit++)
                if (ram.contents[bit]) words.back()[bit] = ALL;
        }
        is_stale.assign(it.gates.size() / 64 + 1, 0);
        for (size_t gate = 0; gate < it.gates.size(); gate++) mark(gate);
        is_due.assign(it.flip_flops.size(), true);
        for (Domain& domain : domains) domain.due.clear();
        for (size_t at = 0; at < it.flip_flops.size(); at++) domains[domain_of[at]].due.push_back(at);
    }

    // Takes the clocks' levels as they are, with no edge.
    void start() {
        propagate();
        for (Domain& domain : domains) domain.level = levels[domain.clock];
    }

    Lanes get(int net) const { return levels[net]; }

    void set(int net, Lanes level) {
        if (!any((levels[net] ^ level) & live)) return;
        levels[net] = level;
        for (int gate : readers[net]) mark(gate);
        for (int at : samplers[net]) {
            if (!is_due[at]) domains[domain_of[at]].due.push_back(at);
            is_due[at] = true;
        }
    }

    // Goes on until no clock moves, since a register may clock others.
    void settle() {
        do {
            for (const Update& update : updates) set(update.net, update.level);
            updates.clear();
            propagate();
            for (Domain& domain : domains) take_edge(domain);
        } while (!updates.empty() || first_stale < is_stale.size());
    }

private:
    // What one net clocks. `due` has the flip-flops that may differ from their inputs.
    struct Domain { Lanes level; int clock; std::vector<int> due, rams; };
    struct Update { Lanes level; int net; };

    Netlist it;
    std::vector<Nets> readers, samplers;
    std::vector<Domain> domains;
    std::vector<int> domain_of, read_ports = std::vector<int>(it.rams.size());
    std::vector<Lanes> levels;
    std::vector<std::vector<Lanes>> words;
    std::vector<uint64_t> is_stale;
    size_t first_stale = 0;
    std::vector<char> is_due;
    std::vector<Update> updates;

    Nets inputs_of(const Gate& gate) const {
        return gate.ram < 0 ? Nets{gate.by, gate.one, gate.zero, gate.flip} : it.rams[gate.ram].read_address;
    }

    // Puts each gate after those that it reads.
    void sort_gates() {
        std::vector<int> driver(it.nets, -1);
        for (int at = 0; at < int(it.gates.size()); at++) {
            const Gate& gate = it.gates[at];
            for (int net : gate.ram < 0 ? Nets{gate.out} : it.rams[gate.ram].read_data) driver[net] = at;
        }
        std::vector<Gate> sorted;
        std::vector<bool> is_placed(it.gates.size());
        std::function<void(int)> place = [&](int at) {
            if (at < 0 || is_placed[at]) return;
            is_placed[at] = true;
            for (int net : inputs_of(it.gates[at])) place(driver[net]);
            sorted.push_back(it.gates[at]);
        };
        for (int at = 0; at < int(it.gates.size()); at++) place(at);
        it.gates = sorted;
    }

    int domain(int clock) {
        for (size_t at = 0; at < domains.size(); at++)
            if (domains[at].clock == clock) return at;
        domains.push_back({NONE, clock, {}, {}});
        return domains.size() - 1;
    }

    void mark(size_t gate) {
        is_stale[gate / 64] |= uint64_t(1) << gate % 64;
        first_stale = std::min(first_stale, gate / 64);
    }

    void propagate() {
        for (size_t word = first_stale; word < is_stale.size(); word++) {
            while (uint64_t stale = is_stale[word]) {
                is_stale[word] = stale & (stale - 1);
                const Gate& gate = it.gates[64 * word + __builtin_ctzll(stale)];
                if (gate.ram >= 0) read(gate.ram);
                else set(gate.out, choose(levels[gate.by], levels[gate.one], levels[gate.zero]) ^ levels[gate.flip]);
            }
        }
        first_stale = is_stale.size();
    }

    void take_edge(Domain& domain) {
        const Lanes rises = levels[domain.clock] & ~domain.level & live;
        domain.level = levels[domain.clock];
        if (!any(rises)) return;
        for (int at : domain.due) {
            const FlipFlop& flip_flop = it.flip_flops[at];
            updates.push_back({choose(rises, levels[flip_flop.d], levels[flip_flop.q]), flip_flop.q});
        }
        // Those of a copy whose clock has not risen are still due.
        if (!any(live & ~rises)) {
            for (int at : domain.due) is_due[at] = false;
            domain.due.clear();
        }
        for (int ram : domain.rams) write(ram, rises);
    }

    // Calls `use` with each address that some of `lanes` have on `nets`, and with those that do.
    template <class Use> void for_each_address(const Nets& nets, Lanes lanes, Use use) const {
        while (any(lanes)) {
            int word = 0;
            while (!lanes[word]) word++;
            const int lane = 64 * word + __builtin_ctzll(lanes[word]);
            Lanes same = lanes;
            size_t address = 0;
            for (size_t bit = 0; bit < nets.size(); bit++) {
                const bool is_high = has(levels[nets[bit]], lane);
                address |= size_t(is_high) << bit;
                same &= is_high ? levels[nets[bit]] : ~levels[nets[bit]];
            }
            use(address, same);
            lanes &= ~same;
        }
    }

    void read(int at) {
        const Ram& ram = it.rams[at];
        const size_t width = ram.read_data.size();
        Lanes data[64];
        std::fill_n(data, width, NONE);
        for_each_address(ram.read_address, live, [&](size_t address, Lanes lanes) {
            for (size_t bit = 0; bit < width; bit++) data[bit] |= words[at][address * width + bit] & lanes;
        });
        for (size_t bit = 0; bit < width; bit++) set(ram.read_data[bit], data[bit]);
    }

    void write(int at, Lanes rises) {
        const Ram& ram = it.rams[at];
        const size_t width = ram.write_data.size();
        Lanes enabled = NONE;
        for (int net : ram.write_enable) enabled |= levels[net];
        for_each_address(ram.write_address, rises & enabled, [&](size_t address, Lanes lanes) {
            for (size_t bit = 0; bit < width; bit++) {
                Lanes& cell = words[at][address * width + bit];
                cell = choose(lanes & levels[ram.write_enable[bit]], levels[ram.write_data[bit]], cell);
            }
            mark(read_ports[at]);
        });
    }
};
