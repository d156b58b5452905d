// With the carrier in range, a HUB panel's row and latches change only in the dark, with the dead
// time on both sides, and the row that it latches is the one that was shifted.
`include "core.svh"
`include "range.svh"
`include "halves.svh"

    wire loaded = dut.hub.sequencer.has_row;
    reg loads_was = 0;
    reg [ROW_BITS-1:0] row_was = 0;
    localparam WAIT = DEAD_CLOCKS > 3 ? DEAD_CLOCKS - 2 : 1;
    wire [$clog2(WAIT+1)-1:0] countdown = dut.hub.sequencer.countdown;
    wire shifting = dut.hub.sequencer.shifting;
    wire asked_for = dut.hub.sequencer.starting;
    wire shifts = dut.store.strobe;
`include "set_up.svh"
    wire loads = latch && !commands;
    always @($global_clock) {loads_was, row_was} <= {loads, row};
    wire changes = loaded && (loads != loads_was || row != row_was);

    always @* begin
        dark_until_loaded: assert (loaded || !shines);
        well_inside_the_dark: assert (!changes || !lit && off > DEAD_CLOCKS && off + DEAD_CLOCKS <= DARK_CLOCKS);
        the_shifted_row: assert (!(loaded && loads) || row == scanned_row && !busy);
        a_row_glows: cover (shines);
    end

    // Lemmas: the sequencer keeps step with `off`.
    always @* begin
        one_at_a_time: assert (shifting ? countdown == 0 : !busy && !start && !strobe);
        counts_down: assert (countdown == 0 || !lit && off + countdown == WAIT + 3 && countdown <= WAIT);
        asks_once: assert (asked_for ? shifting && !busy && !shifts && (loads || !loaded) : !loads);
        ends_once: assert ((!write_slot || segment == count && !shifts) && !(shifts && busy && segment == SEGMENTS - 1));
        latches_once: assert (!(loaded && loads) || !lit && off == WAIT + 3);
    end
endmodule
