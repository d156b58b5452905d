// The gain never jumps, and never rises while muted. Only 32 steady periods can end a mute.
module proof #(parameter FULL = 0) (
    input wire clock, any_steady, any_missing, any_crowded, jumps
);
    wire steady, missing, crowded, muted;
    wire [8:0] gain;
    `DUT dut (.clock, .steady, .missing, .crowded, .jumps, .muted, .gain);

    wire [5:0] score = dut.score;
    wire was_steady = dut.was_steady;

    reg [8:0] last_gain = 0;
    reg was_muted = 1;
    reg [6:0] periods = 0;
    always @(posedge clock) begin
        {last_gain, was_muted} <= {gain, muted};
        if (score == 0) periods <= was_steady;
        else if (was_steady && periods < 32) periods <= periods + 7'd1;
    end

`ifdef SEARCHING
    assign {steady, missing, crowded} = 3'b100;
`else
    assign {steady, missing, crowded} = {any_steady, any_missing, any_crowded};
`endif

    always @* begin
        no_jump: assert (gain == last_gain || gain + 1 == last_gain
            || gain == last_gain + 1 && !was_muted);
        in_range: assert (gain <= FULL);
        if (was_muted && !muted) opens_on_a_carrier: assert (periods == 32);
        earned: assert (score <= 2 * periods && periods <= 32);
        opens: cover (!muted);
    end
endmodule
