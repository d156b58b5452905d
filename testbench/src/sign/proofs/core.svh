// The head of every harness round the core. Each input is free, and so are both clocks.
module proof #(
    parameter ROWS = 0, ROW_BITS = 0, SEGMENTS = 0, SEGMENT_BITS = 0, BUS_BITS = 0,
    parameter DARK_CLOCKS = 0, LIT_CLOCKS = 0, HALF_CLOCKS = 0
) (
    input wire clock, carrier, data_strobe, address_strobe, write_page, show_page,
    input wire [BUS_BITS-1:0] bus
);
    localparam ADDRESS_BITS = ROW_BITS + SEGMENT_BITS, COMPARED_BITS = ADDRESS_BITS;
    localparam LOW_AT_POWER_UP = DARK_CLOCKS;

    wire ready, shown_page, stalled, oe_n, latch;
    wire [ROW_BITS-1:0] row;
    wire [ROWS-1:0] row_n;
    wire [SEGMENT_BITS-1:0] segment;
    wire [SEGMENTS-1:0] segment_select;
    wire [7:0] column_data;
    `DUT dut (.*);

    wire lit = !oe_n;
    wire writing = dut.store.sram.ram.write;
    wire [ROW_BITS-1:0] scanned_row = dut.store.row;
    wire [$clog2(LIT_CLOCKS-3)-1:0] quiet = dut.watchdog.quiet;
    wire [$clog2(HALF_CLOCKS)-1:0] elapsed = dut.watchdog.elapsed;
    wire sampled_first = dut.watchdog.sampled.first;
    wire sampled_second = dut.watchdog.sampled.second;
    wire was_high = dut.watchdog.was_high;
    wire stand_in = dut.watchdog.stand_in;
