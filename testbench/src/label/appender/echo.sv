// The rail gets the trunk three clocks late. The receiver hears none of that, and all the rest.
module proof #(parameter BIT = 0) (input wire clock, rx, rail_rx);
    wire rail_tx, heard;
    `DUT dut (.clock, .rx, .rail_rx, .rail_tx, .heard);

    reg [2:0] trunk = 3'b111;
    reg [BIT-1:0] pulled = 0;
    always @(posedge clock) {trunk, pulled} <= {trunk[1:0], rx, pulled[BIT-2:0], !trunk[1]};

    always @* begin
        passed_on: assert (rail_tx == trunk[2]);
        no_echo: assert (heard == (rail_rx || pulled != 0));
        rising_slowly: cover (pulled == 1 << (BIT - 1) && !rail_rx);
    end
endmodule
