// Whatever the carrier does, at most one row is lit, and none while `oe_n` is high.
`include "core.svh"

    wire [ROWS-1:0] on = ~row_n;

    always @* begin
        one_row: assert ((on & (on - 1'b1)) == 0);
        lit_with_oe: assert ((on != 0) == lit);
        last_row_lit: cover (on[ROWS-1]);
    end
endmodule
