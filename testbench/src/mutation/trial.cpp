// Plays steps.bin to mutants 0 to N of mutants.blif, all at once, and prints for each whether its
// pins went wrong. Its arguments are N, the wires of the inputs from bit 0, `--`, and those of the outputs.
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <map>
#include <sstream>
#include <string>

#include "gates.h"

struct Step {
    // Clock edges to run first, with the outputs steady until the last. All ones: power up anew.
    uint64_t edges;
    // Zero if another step follows in the same picosecond.
    uint64_t check;
    unsigned __int128 inputs, outputs;
};

static Netlist netlist;

static int net(const std::string& name) {
    static std::map<std::string, int> nets = {{"$false", LOW}, {"$undef", LOW}, {"$true", HIGH}};
    const auto [named, is_new] = nets.emplace(name, netlist.nets);
    netlist.nets += is_new;
    return named->second;
}

static void add_cell(const std::string& kind, std::map<std::string, Nets> ports) {
    const auto at = [&](const char* port) { return ports.at(port).at(0); };
    auto& gates = netlist.gates;
    if (kind == "$_NOT_") gates.push_back({at("Y"), LOW, LOW, at("A"), HIGH});
    else if (kind == "$_AND_") gates.push_back({at("Y"), at("A"), at("B"), LOW, LOW});
    else if (kind == "$_OR_") gates.push_back({at("Y"), at("A"), HIGH, at("B"), LOW});
    else if (kind == "$_XOR_") gates.push_back({at("Y"), LOW, LOW, at("A"), at("B")});
    else if (kind == "$_MUX_") gates.push_back({at("Y"), at("S"), at("B"), at("A"), LOW});
    else if (kind == "$_DFF_P_") netlist.flip_flops.push_back({at("C"), at("D"), at("Q")});
    else if (kind == "$mem_v2" && ports["RD_CLK"].size() == 1 && ports["WR_CLK"].size() <= 1) {
        gates.push_back({LOW, LOW, LOW, LOW, LOW, int(netlist.rams.size())});
        netlist.rams.push_back({ports["WR_CLK"].empty() ? LOW : at("WR_CLK"), ports["RD_ADDR"],
                                ports["RD_DATA"], ports["WR_ADDR"], ports["WR_DATA"], ports["WR_EN"], {}});
    } else {
        std::cerr << "cannot simulate a " << kind << "\n";
        std::exit(EXIT_FAILURE);
    }
}

static void read_blif(std::ifstream file) {
    for (std::string line, command, first, word; std::getline(file, line);) {
        std::istringstream words(line);
        if (!(words >> command >> first)) continue;
        if (command == ".conn" && words >> word) {
            netlist.gates.push_back({net(word), LOW, LOW, net(first), LOW});
        } else if (command == ".param" && first == "INIT" && words >> word) {
            for (auto bit = word.rbegin(); bit != word.rend(); bit++) netlist.rams.back().contents.push_back(*bit == '1');
        } else if (command == ".subckt") {
            std::map<std::string, Nets> ports;
            while (words >> word) ports[word.substr(0, word.find_first_of("[="))].push_back(net(word.substr(word.find('=') + 1)));
            add_cell(first, ports);
        }
    }
}

int main(int count, char** arguments) {
    const int mutants = std::atoi(arguments[1]), clock = net("clock");
    Nets inputs, outputs, choice, *pins = &inputs;
    for (int at = 2; at < count; at++) {
        if (arguments[at] == std::string("--")) pins = &outputs;
        else pins->push_back(net(arguments[at]));
    }
    for (int bit = 0; bit < 8; bit++) choice.push_back(net("mutant[" + std::to_string(bit) + "]"));
    read_blif(std::ifstream("mutants.blif"));

    Circuit circuit(netlist);
    Lanes numbers[8] = {};
    circuit.live = NONE;
    for (int lane = 0; lane <= mutants; lane++) {
        circuit.live[lane / 64] |= uint64_t(1) << lane % 64;
        for (int bit = 0; bit < 8; bit++) numbers[bit][lane / 64] |= uint64_t(lane >> bit & 1) << lane % 64;
    }
    const auto hold_to = [&](const Step& step) {
        for (size_t bit = 0; bit < outputs.size(); bit++)
            circuit.live &= step.outputs >> bit & 1 ? circuit.get(outputs[bit]) : ~circuit.get(outputs[bit]);
    };

    std::ifstream steps("steps.bin", std::ios::binary);
    for (Step step, before{}; steps.read(reinterpret_cast<char*>(&step), sizeof step); before = step) {
        const bool powers_up = step.edges == UINT64_MAX;
        if (powers_up) circuit.power_up();
        for (uint64_t edge = 0; !powers_up && edge < step.edges; edge++) {
            hold_to(before);
            for (Lanes level : {NONE, ALL}) {
                circuit.set(clock, level);
                circuit.settle();
            }
        }
        for (size_t bit = 0; bit < inputs.size(); bit++) circuit.set(inputs[bit], step.inputs >> bit & 1 ? ALL : NONE);
        if (powers_up) {
            for (int bit = 0; bit < 8; bit++) circuit.set(choice[bit], numbers[bit]);
            circuit.start();
        }
        circuit.settle();
        if (step.check) hold_to(step);
    }
    for (int lane = 0; lane <= mutants; lane++) std::puts(has(circuit.live, lane) ? "alive" : "killed");
}
