// With the carrier in range, a write lands within one scan: at the latest, in the dark half that
// starts with the ROWS-th step of the row counter. writes.sv ties `ready` to the landing, and
// scans.sv shows that the steps come.
`include "core.svh"
`include "range.svh"
`include "loading.svh"

    reg parity_was = 0;
    reg [5:0] steps_was = 0;
    wire [5:0] steps = ready ? 0 : steps_was + (parity != parity_was);
    always @($global_clock) {parity_was, steps_was} <= {parity, steps};

    always @* begin
        within_a_scan: assert (steps <= ROWS);
        takes_a_whole_scan: cover (writing && steps == ROWS);
    end

    // A lemma: the steps so far and the steps still to go make at most a scan.
    wire [ADDRESS_BITS-1:0] address = dut.store.port.address;
    wire [ROW_BITS-1:0] wanted_row = address >> SEGMENT_BITS;
    wire [SEGMENT_BITS-1:0] wanted_segment = address;
    wire ahead = wanted_row > carrier_row || wanted_row == carrier_row && progress <= 4 + 2 * wanted_segment;
    wire [6:0] to_go = wanted_row - carrier_row + (ahead ? 0 : ROWS);
    always @* if (!ready) begin
        on_its_way: assert (wanted_row < ROWS && wanted_segment < SEGMENTS && steps + to_go <= ROWS);
    end

`ifdef SEARCHING
    assign bus = 0;
    assign address_strobe = 1;
`endif
endmodule
