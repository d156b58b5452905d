// With any set of contacts closed, the reading is the first of them, or none until that is confirmed.
`include "scanner.svh"

    assign returns = |(conductors & chosen);
    reg [READING_BITS-1:0] first;
    integer i;
    always @* begin
        first = 0;
        for (i = WIRES; i > 0; i = i - 1) if (chosen[i-1]) first = i;
    end

    reg [1:0] sweeps = 0;
    always @(posedge clock) if (swept && sweeps < 3) sweeps <= sweeps + 1;

    always @* begin
        first_contact: assert (reading == (sweeps == 3 ? first : 0));
        bridge_is_read: cover (reading == WIRES - 1 && chosen[WIRES-1]);
    end

    // Lemmas, which make it inductive: a strobe's way round the board, and the count so far.
    wire arrived = dut.scanner.lines_0.synchronizer.first;
    wire synchronized = dut.scanner.lines_0.synchronizer.second;
    wire latch = dut.scanner.lines_0.latch;
    wire [READING_BITS-1:0] counter = dut.scanner.lines_0.counter;
    wire [READING_BITS-1:0] candidate = dut.scanner.debouncers_0.candidate;
    wire [1:0] awaited = dut.scanner.debouncers_0.awaited;
    wire [$clog2(STROBE)-1:0] phase = dut.scanner.strobe.phase;
`ifndef SEARCHING
    wire [WIRES-1:0] strobed = 1 << slot >> 1;
    wire hit = |(strobed & chosen);
    always @* begin
        if (!started) not_swept: assert (sweeps == 0);
        counts_with_the_slots: assert (phase == (slot == 0 ? 0 : into_slot));
        if (into_slot >= 1) on_the_pins: assert (conductors == strobed);
        if (into_slot >= 2) comes_back: assert (arrived == hit);
        if (into_slot >= 3) is_seen: assert (synchronized == hit);
        if (sampling) begin
            latches: assert (latch == (first != 0 && slot > first));
            counts: assert (counter == (latch ? first : slot == 0 ? 0 : slot - (into_slot == 0)));
        end
        is_candidate: assert (candidate == (sweeps == 0 ? 0 : first));
        is_awaited: assert (awaited == (sweeps == 0 || first == 0 ? 0 : 3 - sweeps));
    end
`endif
endmodule
