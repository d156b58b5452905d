// With the sign's own carrier, a flash starts one clock after the carrier rises and at no other
// time, whatever its length. It lasts for the whole clocks that were added up in the dark, unless
// the carrier falls first.
module proof #(parameter LENGTH_BITS = 0, UNIT_BITS = 0) (
    input wire clock, carrier, wanted, all,
    input wire [6:0] brightness,
    input wire [3:0] scans,
    input wire [UNIT_BITS-1:0] amount
);
    wire darkens, lit;
    wire high = carrier;
    wire [LENGTH_BITS-1:0] left = dut.left;

    // In 128ths of a clock.
    reg [LENGTH_BITS-1:0] owed = 0;
    reg was_high = 0, was_lit = 0, due = 0, rose = 0;
    wire [LENGTH_BITS:0] more = owed + amount;
    // halves.svh shows that rows are added only in the dark. The width is made to hold them all.
    wire add = wanted && !high && !more[LENGTH_BITS];
    `DUT dut (.clock, .carrier, .brightness, .scans, .add, .amount, .several(1'b0), .all, .darkens, .lit);

    // It also shows that the dark is long enough to be noticed.
    always @* assume (!(darkens && high));

    always @(posedge clock) begin
        {was_high, was_lit, rose, due} <= {high, lit, high && !was_high, high && owed >= 128};
        if (darkens) owed <= {scans[0], scans[1], scans[2], scans[3], 3'b0};
        else if (add) owed <= more;
        else if (high && owed >= 128) owed <= owed - 128;
    end

    always @* begin
        starts_with_the_carrier: assert (!lit || was_lit || rose);
        as_long_as_owed: assert (lit == (high && due));
        in_step: assert (left == owed);
        ends_early: cover (was_lit && high && !lit);
    end

`ifdef SEARCHING
    reg [6:0] phase = 0;
    always @(posedge clock) phase <= phase + 1;
    assign carrier = phase[4];
    assign amount = 200;
`endif
endmodule
