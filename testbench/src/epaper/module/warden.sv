// Whatever is asked for, at most five partial updates follow a full one that was finished, and at most
// one settle follows a skim that was, with nothing else between.
module proof (input wire clock, begins, wants_to_succeed, input wire [7:0] asked);
    localparam FULL = 1, PARTIAL = 2, SKIM = 3, SETTLE = 4, GRAY = 5;
    wire [2:0] granted;
    reg has_begun = 0, is_open = 0, follows_a_skim = 0, follows_a_full = 0;
    wire succeeds = wants_to_succeed && is_open && !begins && !has_begun;
    `DUT dut (.*);

    reg [2:0] partials = 0;
    always @(posedge clock) begin
        has_begun <= begins;
        is_open <= begins || is_open && !succeeds;
        if (has_begun) begin
            follows_a_skim <= 0;
            follows_a_full <= follows_a_full && granted == PARTIAL;
            partials <= granted == PARTIAL ? partials + 3'd1 : 3'd0;
        end
        if (succeeds && granted == SKIM) follows_a_skim <= 1;
        if (succeeds && granted == FULL) follows_a_full <= 1;
    end

    always @* if (has_begun) begin
        has_a_script: assert (granted >= FULL && granted <= GRAY);
        five_partials: assert (granted != PARTIAL || follows_a_full && partials < 5);
        one_settle: assert (granted != SETTLE || follows_a_skim);
        a_fifth_partial: cover (granted == PARTIAL && partials == 4);
        settles: cover (granted == SETTLE);
    end
endmodule
