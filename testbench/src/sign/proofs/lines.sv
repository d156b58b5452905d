// Whatever the plan, with the carrier in range: the panel shines only while the carrier is high; its
// row and latches change only in the dark, with the dead time on both sides; the row that it latches
// is the one that was shifted, whole; and a flash's length is ready before it starts.
module proof #(parameter ROW_BITS = 0, SEGMENT_BITS = 0, DARK_CLOCKS = 0, DEAD_CLOCKS = 0) (
    input wire clock, carrier, restart, empty,
    input wire [6:0] brightness,
    input wire [7:0] data
);
    wire oe_n, latch, shift_clock;
    wire [ROW_BITS-1:0] address;
    `DUT dut (.clock, .carrier, .brightness, .restart, .empty, .data, .oe_n, .latch, .shift_clock, .address);

    // The cycles for which the carrier has been low. Power-up is like the third.
    reg [7:0] off_was = 2;
    wire [7:0] off = carrier ? 0 : off_was;
    reg carrier_was = 0, latch_was = 0;
    reg [ROW_BITS-1:0] address_was = 0;
    always @(posedge clock) begin
        off_was <= carrier ? 0 : off_was + (off_was < DARK_CLOCKS);
        {carrier_was, latch_was, address_was} <= {carrier, latch, address};
    end
    always @* if (carrier && !carrier_was) assume (off_was == DARK_CLOCKS);

    wire loaded = dut.hub.sequencer.has_row;
    wire adding = dut.weigher.add;
    wire reading = dut.reader.reading;
    wire [5:0] step = dut.reader.step;
    wire [ROW_BITS-1:0] shifted_row = dut.reader.line_row;
    wire changes = loaded && (latch != latch_was || address != address_was);
    always @* begin
        only_while_high: assert (oe_n || carrier && loaded);
        well_inside_the_dark: assert (!changes || off > DEAD_CLOCKS && off + DEAD_CLOCKS <= DARK_CLOCKS);
        the_shifted_row: assert (!(loaded && latch) || address == shifted_row && !reading && step == 0 && !shift_clock);
        length_is_ready: assert (!(carrier && adding));
        a_row_glows: cover (!oe_n);
    end

`ifdef SEARCHING
    reg [5:0] phase = 0;
    always @(posedge clock) phase <= phase == DARK_CLOCKS + 5 ? 0 : phase + 1;
    assign carrier = phase >= DARK_CLOCKS;
    assign empty = 1;
`endif
endmodule
