// Stands in for core.svh round the sign's scan, so that the same properties apply to it. Here `lit`
// is the carrier past the watchdog, and the panel shines for some or all of it.
module proof #(
    parameter ROWS = 0, ROW_BITS = 0, SEGMENTS = 0, SEGMENT_BITS = 0, BUS_BITS = 0,
    parameter DARK_CLOCKS = 0, LIT_CLOCKS = 0, HALF_CLOCKS = 0, DEAD_CLOCKS = 0, OE_LIT = 0,
    parameter ROW_PINS = 0, LATCH_CLOCKS = 0, ROW_SELECT = 0
) (
    input wire clock, carrier, data_strobe, address_strobe, write_page, show_page,
    input wire [BUS_BITS-1:0] bus,
    input wire [6:0] brightness
);
    localparam ADDRESS_BITS = ROW_BITS + SEGMENT_BITS, COMPARED_BITS = SEGMENT_BITS;

    wire ready, shown_page, oe_n, strobe, latch;
    wire [ROW_PINS-1:0] row;
    wire [SEGMENT_BITS-1:0] segment;
    wire [7:0] panel_data;
    `DUT dut (.data(panel_data), .*);

    wire shines = oe_n == OE_LIT;
`include "carrier.svh"
    always @* only_while_high: assert (lit || !shines);

    wire writing = dut.store.sram.ram.write;
    wire [ROW_BITS-1:0] scanned_row = dut.store.row;
