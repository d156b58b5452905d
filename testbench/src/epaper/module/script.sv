// For any script, link and BUSY: the PC's bytes reach the module only as data and in a plane's place;
// no wait outlasts its limit; and once both planes are in, a restart cannot cut the script short.
module proof #(parameter PATIENCE = 0) (
    input wire clock, restart, empty, spi_ready, panel_busy, input wire [7:0] data
);
    wire read, send, is_data, reset_n, busy;
    wire [7:0] outgoing;
    `DUT dut (.*);

    localparam END = 0, PLANE = 1, WAIT = 5, FINISH = 6, CODE = 0, FETCH = 2;
    wire [10:0] step = dut.scripts.data;
    wire [2:0] kind = dut.kind;
    wire [1:0] stage = dut.stage;
    wire [1:0] planes = dut.planes;
    wire tick = dut.ticks.tick;
    reg [7:0] waited = 0;
    reg must_go_on = 0;
    always @(posedge clock) begin
        waited <= stage == FETCH || stage == CODE ? 0 : waited + (tick && (kind == WAIT || kind == FINISH));
        must_go_on <= planes == 2 && kind != END && stage != CODE;
    end

    always @* begin
        only_pixels: assert (!send || (kind == PLANE ? is_data : outgoing == step[7:0]));
        waits_end: assert (waited < PATIENCE || stage == FETCH || stage == CODE);
        runs_to_the_end: assert (!must_go_on || stage != CODE);
        gives_up: cover (waited == PATIENCE);
        has_both_planes: cover (must_go_on);
    end
endmodule
