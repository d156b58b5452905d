// However the light rings or stutters, the `row` pin of a core of four rows takes them in order.
module proof (
    input wire clock, carrier, data_strobe, address_strobe, write_page, show_page,
    input wire [7:0] bus
);
    wire [1:0] row;
    `DUT dut (.clock, .carrier, .data_strobe, .address_strobe, .write_page, .show_page, .bus, .row);

    wire parity = dut.row_counter.parity;
    wire seen = dut.crossing.seen;
    wire [1:0] count = dut.row_counter.count;
    reg [1:0] row_was = 0;
    always @($global_clock) row_was <= row;

    always @* begin
        in_order: assert (row == row_was || row == row_was + 2'd1);
        loses_no_step: assert (parity != seen || row == count);
        comes_round: cover (row == 0 && row_was == 3);
    end
endmodule
