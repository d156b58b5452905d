// Whatever the lines read, a reported key is the only contact, and is reported once until all let go.
module proof (input wire clock, input wire [15:0] readings, input wire [3:0] settled);
    wire pressed, held;
    wire [3:0] row, column;
    `DUT dut (
        .clock, .pressed, .row, .column, .held,
        .readings_0(readings[3:0]), .readings_1(readings[7:4]),
        .readings_2(readings[11:8]), .readings_3(readings[15:12]),
        .settled_0(settled[0]), .settled_1(settled[1]),
        .settled_2(settled[2]), .settled_3(settled[3])
    );

    reg [15:0] readings_were = 0;
    reg were_settled = 0, reported = 0;
    always @(posedge clock) begin
        {readings_were, were_settled} <= {readings, &settled};
        reported <= readings != 0 && (reported || pressed);
    end

    wire [15:0] contact = (2 * column - row[0]) << 4 * ((row - 1) >> 1);
    always @* begin
        if (pressed) begin
            on_the_pad: assert (row >= 1 && row <= 8 && column >= 1 && column <= 5);
            only_that_key: assert (were_settled && readings_were == contact);
            only_once: assert (!reported);
        end
        last_key: cover (pressed && row == 8 && column == 5);
    end
endmodule
