// An edge is reported when a new level has outlasted a glitch, and at no other time.
module proof #(parameter GLITCH = 1) (input wire clock, raw);
    wire rose, fell;
    `DUT dut (.clock, .raw, .rose, .fell);

    reg [GLITCH:0] seen = 0;
    reg is_high = 0;
    always @(posedge clock) begin
        seen <= {seen[GLITCH-1:0], raw};
        if (rose || fell) is_high <= rose;
    end

    always @* begin
        follows_runs: assert (rose == (!is_high && &seen) && fell == (is_high && seen == 0));
        a_flash_ends: cover (fell);
    end
endmodule
