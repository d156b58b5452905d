// Prints the pins after each rising edge, for pins.rs to compare with the Rust.
`timescale 1ns / 1ps

module print_pins;
    reg        clock = 0;
    reg  [5:0] level;
    wire       oe_n, latch;
    wire [2:0] row, segment;
    wire [7:0] column_data;
    integer    clocks;

    bar_graph top (
        .clock(clock), .level(level),
        .oe_n(oe_n), .row(row), .segment(segment), .column_data(column_data), .latch(latch)
    );

    initial if ($value$plusargs("level=%d", level) && $value$plusargs("clocks=%d", clocks))
        repeat (clocks) begin
            #1 clock = 1;
            #1 $display("%0d %0d %0d %0d %0d", oe_n, row, segment, column_data, latch);
            clock = 0;
        end
endmodule
