// A scan shows one unit, asks for each live digit in its own time, and leaves no ghost.
`include "top.svh"

    wire [3:0] position = dut.sequencer.scan.position;
    wire [6:0] unit = dut.sequencer.counter.unit;

    reg was_lit = 0;
    reg [22:0] shown = 0;
    reg [6:0] unit_was = 0;
    always @(posedge clock) {was_lit, shown, unit_was} <= {!oe_n, station, segments, unit};

    always @* begin
        one_unit_a_scan: assert (unit == unit_was || position == 0);
        asks_in_turn: assert (rc == 0 || {rc, 10'd0} == 16'd1 << position);
        rdrt_with_rc: assert (rdrt == (rc != 0));
        if (was_lit || !oe_n) changes_in_the_dark: assert ({station, segments} == shown);
        last_digit_is_asked_for: cover (rc[5] && !oe_n);
    end
endmodule
