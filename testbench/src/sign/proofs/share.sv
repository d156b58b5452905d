// Whatever the carrier does, a row's turn has at most GLOW_CLOCKS of light, and lasts from
// REST_CLOCKS to TURN_CLOCKS. So no row has much more than its share, and the scan never stops.
//
// The harness stands for the scan of the core and of the sign. It steps two clocks after the light
// has gone out, if the watchdog lets it, and may also step for a dip of the carrier that no clock saw.
module proof #(parameter GLOW_CLOCKS = 0, REST_CLOCKS = 0, TURN_CLOCKS = 0) (
    input wire clock, carrier, glitch
);
    wire lit, rested, stalled;
    reg [2:0] lit_was = 0;
    reg [1:0] rested_was = 0, stalled_was = 3;
    reg started = 0;
    wire stepped = !started || rested && (glitch && !stalled_was[1] || lit_was[2:1] == 2'b10 && rested_was[1]);
    `DUT dut (.clock, .carrier, .stepped, .lit, .rested, .stalled);

    reg [7:0] glow = 0, age = REST_CLOCKS;
    always @(posedge clock) begin
        {started, lit_was, rested_was} <= {1'b1, lit_was[1:0], lit, rested_was[0], rested};
        stalled_was <= {stalled_was[0], stalled};
        glow <= (stepped ? 8'd0 : glow) + lit_was[1];
        age <= stepped ? 8'd1 : age + 1'b1;
    end

    always @* begin
        little_light: assert (glow <= GLOW_CLOCKS);
        not_too_soon: assert (!stepped || age >= REST_CLOCKS);
        moves_on: assert (age <= TURN_CLOCKS);
        a_long_flash: cover (glow == GLOW_CLOCKS - 8);
    end
endmodule
