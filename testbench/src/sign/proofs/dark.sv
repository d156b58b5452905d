// With the carrier in range, nothing is written and nothing on the panel changes while it is lit.
`include "core.svh"
`include "range.svh"
`include "loading.svh"

    wire [ROW_BITS+SEGMENT_BITS+7:0] panel = {row, segment, column_data};
    reg [ROW_BITS+SEGMENT_BITS+7:0] panel_was = 0;
    always @($global_clock) panel_was <= panel;

    always @* if (lit) begin
        no_write: assert (!writing);
        no_latch: assert (!latch);
        panel_steady: assert (panel == panel_was);
        row_loaded: assert (segment == SEGMENTS - 1 && !row_n[row]);
        carrier_lights_row_1: cover (!stalled && row == 1 && !ready);
    end
endmodule
