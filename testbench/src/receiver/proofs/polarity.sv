// Light that is on for up to 54% of the time never changes which edge is taken for its start.
module proof (input wire clock, any_level, rose, fell);
    wire level, start, turns;
    `DUT dut (.clock, .level, .rose, .fell, .start, .turns);

    wire [15:0] doubt = dut.doubt;
    wire inverted = dut.inverted;

    // 14 cycles of darkness make up for 17 of light, and up to 39 us of light may be owed for.
    reg [14:0] owed = 0;
    wire fair = !owed[14];
    always @(posedge clock) if (fair) owed <= level ? owed + 15'd14 : owed > 17 ? owed - 15'd17 : 0;

`ifdef SEARCHING
    assign level = 1;
`else
    assign level = any_level;
`endif

    always @* begin
        if (fair) keeps_its_edge: assert (!turns && start == rose);
        if (fair) in_step: assert (!inverted && {doubt, 1'b0} <= owed);
        turns_over: cover (inverted);
    end
endmodule
