// Whatever SDA does, each read ends on time with the bus idle. A temperature is given only after a
// read in which SDA was both high and low: so never from a missing sensor, or a stuck line.
module proof (input wire clock, any_sda);
    wire scl, sda_out;
    wire [6:0] temperature;
    // The line is low while the design pulls it.
    wire sda_in = any_sda && sda_out;
    `DUT dut (.*);

    wire [4:0] symbol = dut.symbol;
    wire begins = dut.reads.tick;
    wire ends = dut.pins.ends;
    wire heard = dut.pins.heard;
    reg was_answered = 0, was_freed = 0, was_good = 0;
    reg [7:0] clocks = 0;
    always @(posedge clock) begin
        clocks <= begins ? 0 : clocks + (clocks < 232);
        if (ends && symbol == 9) was_answered <= !heard;
        if (ends && symbol == 27) was_freed <= heard;
        if (ends && symbol == 28) was_good <= was_answered && was_freed;
    end

    always @* begin
        // At two clocks a step, 29 symbols take 232.
        assume (!begins || clocks == 232);
        ends_on_time: assert (clocks < 232 || (symbol == 29 && scl && sda_out));
        only_if_answered: assert (temperature == 127 || was_good);
        reads: cover (temperature == 40);
    end
endmodule
