// Each strike lasts no longer than it was given, which is no longer than saturation, and the
// drivers are not switched meanwhile.
`include "engine.svh"

    localparam BITS = $clog2(SATURATION + 1);
    wire [BITS-1:0] left = dut.timer.left;
    reg [BITS-1:0] given = 0, lasted = 0;
    wire driven = write || erase;
    always @(posedge clock) begin
        if (latch) given <= left;
        lasted <= driven ? lasted + 1'b1 : 0;
    end

    always @* begin
        within_its_time: assert (!driven || lasted < given && lasted + left + 1 == given);
        within_saturation: assert (given <= SATURATION && left <= SATURATION);
        one_thing_at_a_time: assert (latch + write + erase <= 2'd1);
        strikes: cover (driven && lasted == 3);
    end

    // Lemmas: the timer's count is ours, and a line is shifted only in a pass that its method has.
    localparam SHIFT = 3, LAUNCH = 4;
    wire [2:0] stage = dut.scheduler.stage;
    wire erasing = dut.scheduler.erasing;
    wire [3:0] pass = dut.scheduler.pass;
    wire [3:0] passes = dut.scheduler.recipe.passes;
    always @* begin
        counts: assert (latch ? lasted == 0 && left != 0 : driven || left == 0);
        is_due: assert (stage != SHIFT && stage != LAUNCH || erasing || pass < passes);
    end
endmodule
