// Whatever rows and weights a plan asks for, no row is granted more than the greatest weight for
// each turn of all the rows, and 16 such flashes besides.
//
// The proof follows the row whose word of the RAM is kept, which is any row.
module proof #(parameter ROW_BITS = 0, SEGMENT_BITS = 0, ROWS = 0) (
    input wire clock, wanted,
    input wire [ROW_BITS-1:0] next_row,
    input wire [9:0] next_weight
);
    reg [2:0] after = 0;
    reg [ROW_BITS-1:0] row = 0, turn = 0;
    reg [9:0] weight = 0;
    reg charge = 0;
    wire [9:0] granted;
    `DUT dut (.clock, .charge, .row, .weight, .granted);

    wire [ROW_BITS-1:0] watched = dut.debts.watched;
    wire [13:0] word = dut.debts.word;

    // The row's light, less what an even scan would have had in the same time.
    reg [14:0] heat = 0;
    reg started = 0;
    wire begins = wanted && !charge && after[1:0] == 0;
    always @(posedge clock) begin
        {started, charge, after} <= {1'b1, begins, after[1:0], charge};
        if (begins) {row, weight} <= {next_row, next_weight};
        if (after[1] && row == watched) heat <= heat + granted;
        if (after[2] && turn == watched) heat <= heat < 1024 ? 0 : heat - 1024;
        if (after[2]) turn <= turn == ROWS - 1 ? 0 : turn + 1;
    end
    always @* if (!started) assume (word == 0);

    always @* begin
        stays_cool: assert (heat < 16384);
        all_or_nothing: assert (!after[1] || granted == weight || granted == 0);
        a_line_is_refused: cover (after[1] && row == watched && granted != weight);
    end

    // Lemmas: the block keeps step with the harness, and its RAM holds the heat.
    wire [2:0] step = dut.step;
    wire [ROW_BITS-1:0] forgiven = dut.forgiven;
    wire [13:0] debt = dut.debts.read_data;
    wire [3:0] stage = {after, charge};
    always @* begin
        in_step: assert (step == after && forgiven == turn && (stage & (stage - 1'b1)) == 0);
        holds_the_heat: assert (heat + (after[1] && row == watched ? granted : 0) == word);
        has_read: assert (!(after[0] && row == watched || after[2] && turn == watched) || debt == word);
    end

`ifdef SEARCHING
    assign wanted = 1;
    assign next_row = 1;
    assign next_weight = 1023;
`endif
endmodule
