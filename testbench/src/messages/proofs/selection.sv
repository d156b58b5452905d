// The unit counter takes the decimal value of the bus, and only when the handshake allows.
`include "top.svh"

    wire [11:0] bcd = dut.sequencer.bus;
    wire pulse = dut.sequencer.select;
    wire step = dut.sequencer.counter.step;
    wire [6:0] count = dut.sequencer.counter.count;

    wire [10:0] number = 11'd100 * bcd[11:8] + 11'd10 * bcd[7:4] + bcd[3:0];
    wire good = bcd[7:4] <= 9 && bcd[3:0] <= 9 && number <= 127;
    wire heeded = pulse && !rdrt && !sequencing;

    reg loaded = 0, flagged = 0;
    reg [6:0] wanted = 0;
    always @(posedge clock) begin
        loaded <= heeded && good;
        wanted <= heeded && good ? number[6:0] : count + step;
        if (heeded) flagged <= !good;
    end

    always @* begin
        if (loaded) loads_the_number: assert (count == wanted);
        else otherwise_holds: assert (count == wanted);
        flags_the_rest: assert (refused == flagged);
        last_unit_is_selected: cover (loaded && count == 127);
    end
endmodule
