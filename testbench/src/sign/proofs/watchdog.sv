// Whatever the carrier does, the light is never on for more than LIT_CLOCKS edges of `clock`.
`include "core.svh"

    reg clock_was = 1;
    reg [11:0] lit_clocks_was = 0;
    wire [11:0] lit_clocks = lit ? lit_clocks_was + (clock && !clock_was) : 0;
    always @($global_clock) {clock_was, lit_clocks_was} <= {clock, lit_clocks};

    always @* begin
        light_goes_out: assert (lit_clocks <= LIT_CLOCKS);
        outlasts_any_carrier: cover (lit_clocks == 2 * HALF_CLOCKS);
    end

    // Lemmas, which make it inductive: the watchdog's counters keep up with ours.
    always @* begin
        counters_in_range: assert (quiet <= LIT_CLOCKS - 4 && elapsed < HALF_CLOCKS);
        stand_in_counts: assert (!stand_in || stalled && lit_clocks <= elapsed + 1);
        if (!stalled) begin
            edge_arrives: assert ((lit_clocks < 2 || sampled_first) && (lit_clocks < 3 || sampled_second));
            quiet_counts: assert (lit_clocks < 4 || was_high && lit_clocks <= quiet + 4);
        end
    end

`ifdef SEARCHING
    // The carrier falls once, when the watchdog is ready to hand over, and then sticks high.
    reg [11:0] steps = 0;
    always @($global_clock) steps <= steps + 1;
    assign carrier = steps < 2 * HALF_CLOCKS || steps > 2 * HALF_CLOCKS + 20;
`endif
endmodule
