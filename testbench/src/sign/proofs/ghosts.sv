// With the carrier in range, a HUB panel's row and latches change only in the dark, with the dead
// time on both sides, and the row that it latches is the one that was shifted. The pins of a row
// shift register are left to `shifts.sv`.
`include "core.svh"
`include "range.svh"
`include "halves.svh"

    wire loaded = dut.hub.sequencer.has_row;
    reg loads_was = 0;
    reg [ROW_PINS-1:0] row_was = 0;
    wire [ROW_BITS-1:0] shown_row = dut.hub.sequencer.shown_row;
    wire [3:0] one_low = ~(4'd1 << scanned_row);
    wire is_selected = ROW_SELECT == 0 ? row == scanned_row : ROW_SELECT == 1 ? row == one_low : shown_row == scanned_row;
    localparam WAIT = (DEAD_CLOCKS > 3 ? DEAD_CLOCKS - 2 : 1) + LATCH_CLOCKS - 1;
    wire [$clog2(WAIT+1)-1:0] countdown = dut.hub.sequencer.countdown;
    wire shifting = dut.hub.sequencer.shifting;
    wire asked_for = dut.hub.sequencer.starting;
    wire shifts = dut.store.strobe;
`include "set_up.svh"
    wire loads = latch && !commands;
    always @($global_clock) {loads_was, row_was} <= {loads, row};
    wire changes = loaded && (loads != loads_was || ROW_SELECT < 2 && row != row_was);

    always @* begin
        dark_until_loaded: assert (loaded || !shines);
        well_inside_the_dark: assert (!changes || !lit && off > DEAD_CLOCKS && off + DEAD_CLOCKS <= DARK_CLOCKS);
        the_shifted_row: assert (!(loaded && loads) || !busy && (countdown != 0 || is_selected));
        a_row_glows: cover (shines);
    end

    // Lemmas: the sequencer keeps step with `off`.
    always @* begin
        one_at_a_time: assert (shifting ? countdown == 0 : !busy && !start && !shifts && (loads || !strobe));
        counts_down: assert (countdown == 0 || !lit && off + countdown == WAIT + 3 && countdown <= WAIT);
        asks_once: assert (asked_for ? shifting && !busy && !shifts && (loads || !loaded) : loads == (countdown != 0 && countdown < LATCH_CLOCKS));
        ends_once: assert ((!write_slot || segment == count && !shifts) && !(shifts && busy && segment == SEGMENTS - 1));
        latches_once: assert (!(loaded && loads) || !lit && off + countdown == WAIT + 3);
    end
endmodule
