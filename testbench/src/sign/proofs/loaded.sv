// With the carrier in range, the sign's scan of a matrix writes nothing and changes nothing on the
// panel while it can shine.
`include "core.svh"
`include "range.svh"
`include "halves.svh"

    wire [ROW_BITS+SEGMENT_BITS+7:0] panel = {row, segment, panel_data};
    reg [ROW_BITS+SEGMENT_BITS+7:0] panel_was = 0;
    always @($global_clock) panel_was <= panel;

    always @* if (lit) begin
        no_write: assert (!writing);
        no_latch: assert (!latch);
        panel_steady: assert (panel == panel_was && segment == SEGMENTS - 1);
        shines_with_a_write_waiting: cover (shines && !ready);
    end

    // Lemmas: the loading keeps step with `off`.
    always @* begin
        loads_in_step: assert (!busy || !lit && off == 3 + 2 * count + write_slot);
        latches_in_step: assert (!latch || busy || !lit && off == 3 + 2 * SEGMENTS);
        loads_whole: assert (busy || off == 2 && !lit || count == SEGMENTS - 1 && segment == count);
    end
endmodule
