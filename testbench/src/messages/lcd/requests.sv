// Whatever comes down the line, the sequencer takes every selection that it is given, and the rate
// stays within the patent's range.
module proof (input wire clock, rx);
    wire tx, lcd_rs, lcd_e;
    wire [3:0] lcd_data;
    `DUT dut (.*);

    wire select = dut.sequencer.select;
    wire load = dut.sequencer.counter.load;
    wire [5:0] rate = dut.terminal.rate;
    always @* begin
        never_ignored: assert (load == select);
        rate_in_range: assert (rate >= 20 && rate <= 60);
        selects: cover (load);
    end
endmodule
