// Puts a panel on the pins, and checks what it shows. Prints PASS, or exits with an error.
`timescale 1ns / 1ps

module bar_graph_tb;
    reg        clock = 0;
    reg  [5:0] level = 0;
    wire       oe_n, latch;
    wire [2:0] row, segment;
    wire [7:0] column_data;

    always #41.667 clock = !clock;

    bar_graph top (
        .clock(clock), .level(level),
        .oe_n(oe_n), .row(row), .segment(segment), .column_data(column_data), .latch(latch)
    );

    // The panel: a latch for each color of each 8 columns. A row is kept as it was last lit, a
    // letter for each column.
    localparam [31:0] LETTERS = "AGR.";
    reg [7:0]      latches [0:7];
    reg [32*8-1:0] shown [0:7];
    reg [1:0]      color;
    integer        x, y;

    always @(posedge latch) begin
        if (oe_n !== 1'b1) $fatal(1, "FAIL: a latch is clocked while a row is lit");
        latches[segment] = column_data;
    end

    always @(negedge oe_n)
        for (x = 0; x < 32; x = x + 1) begin
            color = {latches[x / 8 * 2 + 1][7 - x % 8], latches[x / 8 * 2][7 - x % 8]};
            shown[row][8 * (31 - x) +: 8] = LETTERS[8 * color +: 8];
        end

    task check(input [5:0] new_level, input [32*8-1:0] bar);
        begin
            @(negedge clock) level = new_level;
            #6_000_000 $display("level %0d", level);
            for (y = 0; y < 8; y = y + 1) begin
                $display("  %s", shown[y]);
                if (shown[y] !== (y == 0 || y == 7 ? {32{"."}} : bar))
                    $fatal(1, "FAIL: row %0d is wrong at level %0d", y, level);
            end
        end
    endtask

    initial begin
        check(27, "GGGGGGGGGGGGGGGGAAAAAAAARRR.....");
        check(5,  "GGGGG...........................");
        $display("PASS");
        $finish;
    end
endmodule
