// With the carrier in range, a HUB panel's row and latches change only in the dark, with the dead
// time on both sides, and the row that it latches is the one that was shifted.
`include "core.svh"
`include "range.svh"
`include "halves.svh"

    wire loaded = dut.hub.sequencer.has_row;
    reg latch_was = 0;
    reg [ROW_BITS-1:0] row_was = 0;
    always @($global_clock) {latch_was, row_was} <= {latch, row};
    wire changes = loaded && (latch != latch_was || row != row_was);

    always @* begin
        dark_until_loaded: assert (loaded || !shines);
        well_inside_the_dark: assert (!changes || !lit && off > DEAD_CLOCKS && off + DEAD_CLOCKS <= DARK_CLOCKS);
        the_shifted_row: assert (!(loaded && latch) || row == scanned_row && !busy);
        a_row_glows: cover (shines);
    end

    // Lemmas: the sequencer keeps step with `off`.
    localparam WAIT = DEAD_CLOCKS > 3 ? DEAD_CLOCKS - 2 : 1;
    wire [$clog2(WAIT+1)-1:0] countdown = dut.hub.sequencer.countdown;
    wire shifting = dut.hub.sequencer.shifting;
`include "set_up.svh"
    always @* begin
        one_at_a_time: assert (shifting ? countdown == 0 : !busy && !start && !strobe);
        counts_down: assert (countdown == 0 || !lit && off + countdown == WAIT + 3 && countdown <= WAIT);
        latches_once: assert (!(loaded && latch) || !lit && off == WAIT + 3);
    end
endmodule
