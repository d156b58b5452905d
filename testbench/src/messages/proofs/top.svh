// The head of every harness round the whole design. The inputs are free, and so is the ROM's text.
module proof (input wire clock, select, input wire [11:0] bus);
    wire oe_n, rdrt, sequencing, refused;
    wire [3:0] station;
    wire [18:0] segments;
    wire [5:0] rc;
    `DUT dut (.*);
