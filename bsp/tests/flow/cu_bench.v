// Runs the sign's bitstream for the Alchitry Cu from 100 MHz, and measures its carrier.
`timescale 1ns / 1fs

module bench;
    reg clock = 0;
    always #5 clock = !clock;

    wire oe_n, latch;
    bitstream board (.clock(clock), .rx(1'b1), .oe_n(oe_n), .latch(latch));

    integer changes = 0;
    always @(oe_n, latch) if ($time > 0) changes = changes + 1;

    real start_ns;
    initial begin
        #49_000 $display("%0d changes before the lock", changes);
        repeat (3) @(negedge oe_n);
        start_ns = $realtime;
        repeat (20) @(negedge oe_n);
        $display("%0.1f kHz", 20 * 1e6 / ($realtime - start_ns));
        $finish;
    end
    initial #1_000_000 $finish;
endmodule

// Makes the frequency that its settings ask for, and says so only after 50 us.
module SB_PLL40_CORE #(
    parameter FEEDBACK_PATH = "", PLLOUT_SELECT = "", SHIFTREG_DIV_MODE = 0, FILTER_RANGE = 0,
    DELAY_ADJUSTMENT_MODE_FEEDBACK = "", DELAY_ADJUSTMENT_MODE_RELATIVE = "", FDA_FEEDBACK = 0,
    FDA_RELATIVE = 0, DIVR = 0, DIVF = 0, DIVQ = 0, ENABLE_ICEGATE = 0, TEST_MODE = 0
) (
    input REFERENCECLK, EXTFEEDBACK, BYPASS, RESETB, LATCHINPUTVALUE, SDI, SCLK,
    input [7:0] DYNAMICDELAY,
    output PLLOUTCORE, SDO,
    output reg PLLOUTGLOBAL = 0,
    output reg LOCK = 0
);
    real start_ns, period_ns;
    initial begin
        repeat (2) @(posedge REFERENCECLK) start_ns = $realtime;
        @(posedge REFERENCECLK) period_ns = $realtime - start_ns;
        period_ns = period_ns * (DIVR + 1) * (1 << DIVQ) / (DIVF + 1);
        if (RESETB && !BYPASS) forever #(period_ns / 2) PLLOUTGLOBAL = !PLLOUTGLOBAL;
    end
    initial #50_000 LOCK = 1;
    assign PLLOUTCORE = PLLOUTGLOBAL;
endmodule

// Every row is then lit, and the carrier of a silent sign depends on no other memory.
module SB_RAM40_4K #(
    parameter READ_MODE = 0, WRITE_MODE = 0,
    INIT_0 = 0, INIT_1 = 0, INIT_2 = 0, INIT_3 = 0, INIT_4 = 0, INIT_5 = 0, INIT_6 = 0, INIT_7 = 0,
    INIT_8 = 0, INIT_9 = 0, INIT_A = 0, INIT_B = 0, INIT_C = 0, INIT_D = 0, INIT_E = 0, INIT_F = 0
) (
    input RCLK, RCLKE, RE, WCLK, WCLKE, WE,
    input [10:0] RADDR, WADDR,
    input [15:0] MASK, WDATA,
    output [15:0] RDATA
);
    assign RDATA = ~0;
endmodule
