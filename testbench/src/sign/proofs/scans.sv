// Whatever the carrier does, even if it stops, the core's row counter steps at least once in every
// TURN_CLOCKS edges of `clock`. This turns the steps that latency.sv counts into a time.
module proof #(parameter TURN_CLOCKS = 0) (
    input wire clock, carrier, data_strobe, address_strobe, write_page, show_page,
    input wire [7:0] bus
);
    wire stalled;
    `DUT dut (.clock, .carrier, .data_strobe, .address_strobe, .write_page, .show_page, .bus, .stalled);
    wire parity = dut.row_counter.parity;

    reg clock_was = 1, parity_was = 0;
    reg [7:0] age = 0;
    wire steps = parity != parity_was;
    always @($global_clock) begin
        {clock_was, parity_was} <= {clock, parity};
        age <= steps ? 8'd0 : age + (clock && !clock_was);
    end

    always @* begin
        keeps_scanning: assert (age <= TURN_CLOCKS);
        the_stand_in_steps: cover (steps && stalled);
    end

`ifdef SEARCHING
    assign carrier = 0;
`endif
endmodule
