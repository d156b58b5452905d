// The head of every harness round the scanner, which has one return line here.
module proof #(
    parameter WIRES = 0, READING_BITS = 0, STROBE = 0, HALF_WAVE = 0, T1 = 0, T2 = 0
) (
    input wire clock, request, noise,
    input wire [WIRES-1:0] segments, choice
);
    wire [WIRES-1:0] conductors;
    wire [READING_BITS-1:0] reading;
    wire returns, backplane, settled, swept, touched;
    wire line = 0;
    `DUT dut (.*);

    // Any value, chosen at power-up and kept for ever.
    reg started = 0;
    reg [WIRES-1:0] chosen = 0;
    always @(posedge clock) if (!started) {started, chosen} <= {1'b1, choice};

    wire sampling = dut.scanner.timer.in_t2;
    wire [$clog2(T1)-1:0] elapsed = dut.scanner.timer.elapsed;
    wire [$clog2(WIRES+2)-1:0] slot = dut.scanner.strobe.slot;
    wire [$clog2(STROBE)-1:0] into_slot = dut.scanner.strobe.width.count;

`ifndef SEARCHING
    // Lemmas that both proofs need: the slots keep time with T2.
    always @* begin
        if (!started) begins: assert (sampling && elapsed == 0 && !chosen && !conductors && !backplane);
        if (sampling && slot <= WIRES) in_a_slot: assert (elapsed == slot * STROBE + into_slot);
        else between_slots: assert (into_slot == 0 && (slot == 0 || slot == WIRES + 1));
        if (sampling && slot > WIRES) after_the_slots: assert (elapsed >= (WIRES + 1) * STROBE);
    end
`endif
