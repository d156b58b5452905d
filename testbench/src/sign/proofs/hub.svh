// Stands in for core.svh round the HUB interface, so that the same properties apply to it.
module proof #(
    parameter ROWS = 0, ROW_BITS = 0, SEGMENTS = 0, SEGMENT_BITS = 0, BUS_BITS = 0,
    parameter DARK_CLOCKS = 0, LIT_CLOCKS = 0, HALF_CLOCKS = 0, DEAD_CLOCKS = 0, OE_LIT = 0
) (
    input wire clock, carrier, data_strobe, address_strobe, write_page, show_page,
    input wire [BUS_BITS-1:0] bus
);
    localparam ADDRESS_BITS = ROW_BITS + SEGMENT_BITS;

    wire ready, shown_page, oe_n, shift_clock, latch;
    wire [5:0] colors;
    wire [ROW_BITS-1:0] panel_row;
    `DUT dut (.address(panel_row), .*);

    wire lit = dut.watchdog.lit;
    wire stalled = dut.watchdog.stalled;
    wire writing = dut.store.sram.ram.write;
    wire [ROW_BITS-1:0] row = dut.store.row;
