// A model of the cathodes' shift register and drivers, which may hold anything at power-up, never
// has more than one selected while the panel is driven.
`include "engine.svh"

    reg [CHAIN-1:0] chain = {CHAIN{1'b1}}, selected = {CHAIN{1'b1}};
    reg was_clock = 0;
    always @(posedge clock) begin
        was_clock <= shift_clock;
        if (shift_clock && !was_clock) chain <= {chain, cathode_data};
        if (latch) selected <= chain;
    end

    always @* begin
        one_cathode: assert (!write || (selected & (selected - 1'b1)) == 0);
        none_in_an_erase: assert (!erase || selected == 0);
        erases: cover (erase);
    end
endmodule
