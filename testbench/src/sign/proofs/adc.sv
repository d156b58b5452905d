// The clocks are those of I2S, and each sample is the mean of the two words of the frame before.
module proof (input wire clock, input wire any_data);
    wire bck, lrck, strobe, data;
    wire [15:0] sample;
    `DUT dut (.clock, .data, .bck, .lrck, .strobe, .sample);

    // A word is the 16 bits that follow the first fall of `bck` in its half of the frame.
    reg was_bck = 0, was_lrck = 0, begun = 0;
    reg [7:0] cycle = 0;
    reg [15:0] left = 0, right = 0;
    wire [4:0] ending = cycle[6:2];
    wire takes = cycle[1:0] == 3 && ending >= 1 && ending <= 16;
    always @(posedge clock) begin
        {was_bck, was_lrck, begun} <= {bck, lrck, 1'b1};
        cycle <= cycle + 8'd1;
        if (takes) right <= {right[14:0], data};
        if (cycle == 127) left <= right;
    end

`ifdef SEARCHING
    assign data = 1'b1;
`else
    assign data = any_data;
`endif

    wire [7:0] its_count = dut.count;
    wire [15:0] its_word = dut.word;
    wire [15:0] its_left = dut.left;
    wire [15:0] mean = {left[15], left[15:1]} + {right[15], right[15:1]};
    always @* begin
        even_clocks: assert ({lrck, bck} == {cycle[7], cycle[1]});
        moves_as_bck_falls: assert (lrck == was_lrck || (was_bck && !bck));
        once_a_frame: assert (strobe == (begun && cycle == 0));
        the_mean: assert (!strobe || sample == mean);
        in_step: assert ({its_count, its_word, its_left} == {cycle, right, left});
        hears: cover (strobe && sample != 0);
    end
endmodule
