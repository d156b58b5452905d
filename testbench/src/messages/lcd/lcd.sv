// Whatever it is given, and whenever, RS and the data change only a step or more from either edge of E.
module proof #(parameter STEP = 0) (
    input wire clock, valid, input wire [3:0] position, input wire [5:0] character,
    input wire [1:0] punctuation, input wire [11:0] number
);
    wire rs, enable;
    wire [3:0] data;
    `DUT dut (.*);

    reg was_enabled = 0;
    reg [4:0] were = 0;
    reg [7:0] quiet = STEP;
    wire moves = {rs, data} != were;
    wire has_edge = enable != was_enabled;
    always @(posedge clock) begin
        {was_enabled, were} <= {enable, rs, data};
        quiet <= moves || has_edge ? 8'd1 : quiet + (quiet < STEP);
    end

    always @* begin
        steady_round_a_pulse: assert (!moves || !(enable || was_enabled));
        a_step_apart: assert (!(moves || has_edge) || quiet >= STEP);
        writes_a_character: cover (was_enabled && !enable && rs);
    end
endmodule
