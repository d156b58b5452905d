// A level meter on a 32x8 LED matrix: your own Verilog, with a glowcast core inside.
`timescale 1ns / 1ps
`default_nettype none

module bar_graph (
    input  wire       clock,  // 12 MHz
    input  wire [5:0] level,  // How many columns to light. The panel follows within 6 ms.
    output wire       oe_n,
    output wire [2:0] row,
    output wire [2:0] segment,
    output wire [7:0] column_data,
    output wire       latch
);
    // Its top bit is the carrier: a steady 93.75 kHz, so this sign is silent.
    reg [6:0] divider = 0;
    always @(posedge clock) divider <= divider + 1;

    // Every byte of the panel is written in turn, for ever.
    reg  [5:0] address = 0;
    wire [2:0] address_row = address[5:3];
    wire [1:0] group = address[2:1];
    wire       is_green = address[0];

    // Green, then amber, then red, between two dark rows.
    wire [31:0] bar = ~(32'hFFFF_FFFF >> level);
    wire        in_color = is_green ? group <= 2 : group >= 2;
    wire        in_rows = address_row != 0 && address_row != 7;
    wire [7:0]  columns = in_color && in_rows ? bar[31 - 8 * group -: 8] : 8'h00;

    // A byte, then its address. The core then holds `ready` low until the write has landed.
    wire ready;
    reg  data_sent = 0;
    wire data_strobe = ready && !data_sent;
    always @(posedge clock) begin
        data_sent <= data_strobe;
        if (data_sent) address <= address + 1;
    end

    // This panel decodes `row` and `segment` itself, so the decoded outputs stay open.
    /* verilator lint_off PINCONNECTEMPTY */
    led_interface leds (
        .clock(clock),
        .carrier(divider[6]),
        .bus(data_sent ? {2'b00, address} : columns),
        .data_strobe(data_strobe),
        .address_strobe(data_sent),
        .write_page(1'b0),
        .show_page(1'b0),
        .ready(ready),
        .shown_page(),
        .stalled(),
        .oe_n(oe_n),
        .row(row),
        .row_n(),
        .segment(segment),
        .segment_select(),
        .column_data(column_data),
        .latch(latch)
    );
    /* verilator lint_on PINCONNECTEMPTY */
endmodule

`default_nettype wire
