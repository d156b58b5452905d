// With the carrier in range, a HUB panel's row and latches change only in the dark, with the dead
// time on both sides. The counts are of rising edges of `clock`.
`include "core.svh"
`include "range.svh"

    wire glowing = oe_n == OE_LIT;
    reg glowing_was = 0, latch_was = 0;
    reg [ROW_BITS-1:0] row_was = 0;
    reg [4:0] dark_for_was = DEAD_CLOCKS + 1, steady_for_was = DEAD_CLOCKS;
    wire ticks = clock && !clock_was;
    wire changes = latch || latch_was || panel_row != row_was;
    wire [4:0] dark_for = glowing_was ? 0 : dark_for_was + (ticks && dark_for_was <= DEAD_CLOCKS);
    wire [4:0] steady_for = changes ? 0 : steady_for_was + (ticks && steady_for_was < DEAD_CLOCKS);
    always @($global_clock) begin
        {glowing_was, latch_was, row_was} <= {glowing, latch, panel_row};
        {dark_for_was, steady_for_was} <= {dark_for, steady_for};
    end

    always @* begin
        only_with_the_carrier: assert (lit || !glowing);
        dark_before: assert (!changes || !glowing && dark_for >= DEAD_CLOCKS);
        dark_after: assert (!glowing || steady_for == DEAD_CLOCKS);
        a_row_glows: cover (glowing);
    end
endmodule
