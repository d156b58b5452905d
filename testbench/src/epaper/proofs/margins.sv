// After a pixel line has had a pass, what is added to it starts to the right of all that the pass
// could write. Only a first pass that does not add, and so follows an erase, starts afresh.
module proof #(parameter BITS = 0) (
    input wire clock, is_first_pass, adds, wants_to_store, wants_to_fetch, input wire [8:0] reach
);
    // As the scheduler does, it fetches a line and then stores it. One line stands for all.
    wire [BITS-1:0] row = dut.lines.watched;
    reg is_fetched = 0;
    wire fetch = wants_to_fetch && !is_fetched;
    wire store = wants_to_store && is_fetched;
    wire [8:0] margin;
    `DUT dut (.*);

    reg [8:0] written = 0, written_before = 0;
    reg is_known = 0;
    wire afresh = is_first_pass && !adds;
    always @(posedge clock) begin
        is_fetched <= fetch || is_fetched && !store;
        if (store) begin
            written <= afresh || reach > written ? reach : written;
            if (is_first_pass) written_before <= afresh ? 0 : written;
            is_known <= is_known || afresh;
        end
    end

    always @* if (is_fetched && is_known) begin
        keeps_off: assert (afresh || margin >= (is_first_pass ? written : written_before));
        adds_to_a_line: cover (is_first_pass && adds && margin == 5);
    end
endmodule
