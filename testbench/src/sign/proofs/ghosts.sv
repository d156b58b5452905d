// With the carrier in range, a HUB panel's row and latches change only in the dark, with the dead
// time on both sides. `off` counts the rising edges of `clock` since the light went out.
`include "core.svh"
`include "range.svh"

    wire loaded = dut.sequencer.has_row;
    reg lit_was = 0, latch_was = 0;
    reg [ROW_BITS-1:0] row_was = 0;
    reg [7:0] off_was = 0;
    wire [7:0] off = lit_was ? 0 : off_was + (clock && !clock_was && off_was < DARK_CLOCKS);
    always @($global_clock) {lit_was, latch_was, row_was, off_was} <= {lit, latch, panel_row, off};
    wire changes = loaded && (latch != latch_was || panel_row != row_was);

    always @* begin
        follows_the_carrier: assert ((oe_n == OE_LIT) == (lit && loaded));
        dark_lasts: assert (!lit || lit_was || off == DARK_CLOCKS);
        well_inside_the_dark: assert (!changes || !lit && off > DEAD_CLOCKS && off + DEAD_CLOCKS <= DARK_CLOCKS);
        a_row_glows: cover (lit && loaded);
    end

    // Lemmas: the watchdog's timers and the sequencer's keep step with `off`.
    localparam WAIT = DEAD_CLOCKS > 3 ? DEAD_CLOCKS - 2 : 1;
    wire [$clog2(HALF_CLOCKS)-1:0] elapsed = dut.watchdog.elapsed;
    wire [$clog2(WAIT+1)-1:0] countdown = dut.sequencer.countdown;
    wire first = dut.sequencer.light.first;
    wire second = dut.sequencer.light.second;
    wire seen = dut.sequencer.was_lit;
    wire shifting = dut.sequencer.shifting;
    wire stand_in = dut.watchdog.stand_in;
`include "set_up.svh"
    always @* begin
        stands_in: assert ((!stand_in || stalled) && elapsed < HALF_CLOCKS);
        one_at_a_time: assert (!shifting || countdown == 0);
        counted: assert (off <= DARK_CLOCKS && (lit || off == DARK_CLOCKS || off >= (stalled ? elapsed : low_clocks)));
        synchronized: assert (lit ? first >= second && second >= seen : first ? off == 0 : second ? off == 1 : !seen || off == 2);
        counts_down: assert (countdown == 0 || !lit && off + countdown == WAIT + 3 && countdown <= WAIT);
        latches_once: assert (!(loaded && latch) || !lit && off == WAIT + 3);
    end
endmodule
