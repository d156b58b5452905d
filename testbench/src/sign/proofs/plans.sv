// Whatever bytes arrive, a whole plan is not written to until it has been taken, and every entry of
// an order names a line whose head has been written for the same plan.
module proof #(parameter ROW_BITS = 0, SEGMENT_BITS = 0, LINE_BITS = 0) (
    input wire clock, restart, empty, taken,
    input wire [7:0] data
);
    wire write, whole;
    wire [14:0] address;
    wire [7:0] write_data;
    `DUT dut (.clock, .restart, .empty, .taken, .data, .write, .address, .write_data, .whole);

    wire writes_head = write && address[14:13] == 2'b10, writes_order = write && address[14:13] == 2'b11;
    reg [7:0] last_line = 0;
    always @(posedge clock) if (writes_head) last_line <= address[8:1];

    always @* begin
        whole_is_left_alone: assert (!(whole && write));
        heads_in_turn: assert (!writes_head || address[8:1] == 0 || address[8:1] - last_line <= 1);
        names_a_line: assert (!writes_order || write_data <= last_line);
        a_plan_is_whole: cover (whole);
    end

`ifdef SEARCHING
    assign empty = 0;
    assign restart = 0;
`endif
endmodule
