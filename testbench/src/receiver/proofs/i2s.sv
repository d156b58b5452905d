// Every frame is I2S: even clocks, and one sample on both channels, a bit behind the word clock.
module proof (input wire clock, input wire [15:0] any_sample);
    wire bclk, lrclk, sdata;
    wire [15:0] sample;
    `DUT dut (.clock, .sample, .bclk, .lrclk, .sdata);

    wire [3:0] its_phase = dut.phase;
    wire [5:0] its_slot = dut.slot;
    wire [15:0] word = dut.word;

    reg [3:0] phase = 0;
    reg [5:0] slot = 0;
    reg [15:0] taken = 0;
    always @(posedge clock) begin
        phase <= phase == 9 ? 4'd0 : phase + 4'd1;
        if (phase == 9) slot <= slot + 6'd1;
        if (phase == 9 && slot == 63) taken <= sample;
    end

`ifdef SEARCHING
    assign sample = 16'h8001;
`else
    assign sample = any_sample;
`endif

    wire [31:0] channel = {1'b0, taken, 15'd0};
    wire [31:0] turned = {taken, taken} << slot[3:0];
    always @* begin
        even_clock: assert (bclk == (phase >= 5));
        left_then_right: assert (lrclk == (slot >= 32));
        sends_the_sample: assert (sdata == channel[~slot[4:0]]);
        in_step: assert ({its_phase, its_slot, word} == {phase, slot, turned[31:16]} && phase <= 9);
        sends_a_one: cover (sdata);
    end
endmodule
