// Each beat is passed on with its own time, but one made up between two real ones is put midway.
module proof (input wire clock, any_beat, any_missing);
    wire beat, missing, passed;
    wire [9:0] ago;
    `DUT dut (.clock, .beat, .missing, .passed, .ago);

    wire [9:0] gap = dut.gap;
    wire [9:0] last_gap = dut.last_gap;
    wire [1:0] were_real = dut.were_real;

    // The ages of the last three beats, and which came from an edge.
    reg [10:0] newest = 1, middle = 1, oldest = 1;
    reg [2:0] real_ones = 0;
    reg was_beat = 0;
    always @(posedge clock) begin
        newest <= beat ? 11'd1 : newest + 11'd1;
        middle <= (beat ? newest : middle) + 11'd1;
        oldest <= (beat ? middle : oldest) + 11'd1;
        if (beat) real_ones <= {real_ones[1:0], !missing};
        was_beat <= beat;
    end

    // The flywheel's beats never stop.
    assign beat = any_beat || newest == 1023;
    assign missing = beat && any_missing;

    wire [10:0] across = oldest - 11'd1;
    wire [10:0] both_gaps = gap + last_gap;
    always @* begin
        passes_each: assert (passed == was_beat);
        if (passed && real_ones == 3'b101) midway: assert (ago == across[10:1]);
        if (passed && real_ones != 3'b101) unmoved: assert (ago + 11'd1 == middle);
        in_step: assert (gap == newest && both_gaps == middle && were_real == real_ones[1:0]);
        moves_one: cover (passed && ago + 11'd1 != middle);
    end
endmodule
