// Whatever the carrier does, the rows take their turns in order. A turn has at most GLOW_CLOCKS of
// light, and lasts from REST_CLOCKS to TURN_CLOCKS. So no row has much more than its share, and the
// scan never stops. Light is counted at the rising edges of `clock`.
module proof #(parameter ROWS = 0, GLOW_CLOCKS = 0, REST_CLOCKS = 0, TURN_CLOCKS = 0) (
    input wire clock, carrier
);
    localparam ROW_BITS = $clog2(ROWS);
    wire oe_n;
    wire [ROW_BITS-1:0] row;
    `DUT dut (
        .clock, .carrier, .oe_n, .row,
        .bus(8'd0), .data_strobe(1'b0), .address_strobe(1'b0), .write_page(1'b0), .show_page(1'b0)
    );

    reg [ROW_BITS-1:0] row_was = 0;
    reg [7:0] glow = 0, age = 0;
    wire turns = row != row_was;
    always @(posedge clock) begin
        row_was <= row;
        glow <= (turns ? 8'd0 : glow) + !oe_n;
        age <= turns ? 8'd1 : age + 1'b1;
    end

    always @* begin
        in_order: assert (!turns || row == (row_was + 1) % ROWS);
        little_light: assert (glow <= GLOW_CLOCKS);
        not_too_soon: assert (!turns || age >= REST_CLOCKS);
        moves_on: assert (age <= TURN_CLOCKS);
        a_long_flash: cover (glow == GLOW_CLOCKS - 8);
    end
endmodule
