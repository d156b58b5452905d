// The head of both harnesses. The link is cut away, so it may do anything at all.
module proof #(parameter CHAIN = 0, SATURATION = 0) (
    input wire clock, restart, empty,
    input wire [7:0] data
);
    wire read, grid_data, cathode_data, anode_data, shift_clock, latch, write, erase, busy;
    `DUT dut (.*);
