// Whatever the lines read, a reported key is what its line reads and no other line does. It is
// reported again only after it has been seen open.
module proof (input wire clock, ready, input wire [15:0] readings, input wire [3:0] settled);
    wire pressed, held;
    wire [3:0] row, column;
    `DUT dut (
        .clock, .ready, .pressed, .row, .column, .held,
        .readings_0(readings[3:0]), .readings_1(readings[7:4]),
        .readings_2(readings[11:8]), .readings_3(readings[15:12]),
        .settled_0(settled[0]), .settled_1(settled[1]),
        .settled_2(settled[2]), .settled_3(settled[3])
    );

    // The proof follows one key, which is any key.
    (* anyconst *) reg [1:0] its_line;
    (* anyconst *) reg [3:0] its_position;
    wire [1:0] line = (row - 1) >> 1;
    wire [3:0] position = 2 * column - row[0], its_reading = readings >> 4 * its_line;
    wire is_it = pressed && line == its_line && position == its_position;

    reg [15:0] readings_were = 0;
    reg were_settled = 0, reported = 0;
    always @(posedge clock) begin
        {readings_were, were_settled} <= {readings, &settled && ready};
        reported <= its_reading != 0 && its_reading <= its_position && (reported || is_it);
    end

    wire [3:0] agree = {
        readings_were[15:12] == position, readings_were[11:8] == position,
        readings_were[7:4] == position, readings_were[3:0] == position
    };
    always @* begin
        if (pressed) begin
            on_the_pad: assert (row >= 1 && row <= 8 && column >= 1 && column <= 5);
            only_that_key: assert (were_settled && agree == 1 << line);
            only_once: assert (!(is_it && reported));
        end
        last_key_beside_another: cover (pressed && row == 8 && column == 5 && readings_were[3:0] != 0);
    end
endmodule
