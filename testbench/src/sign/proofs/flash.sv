// Whatever the flash holds, and whenever the reader is held, halted or rewound, it keeps to SPI
// mode 0 and sends no command but wake and read. So it can never write or erase the bitstream.
module proof (
    input wire clock, flash_in, wanted, stop, rewind
);
    // A halt is for good.
    reg halt = 0;
    always @(posedge clock) if (stop) halt <= 1;

    wire flash_cs_n, flash_clock, flash_out;
    `DUT dut (.clock, .flash_in, .wanted, .halt, .rewind, .flash_cs_n, .flash_clock, .flash_out);

    reg was_cs_n = 1, was_clock = 0, was_out = 0;
    // The first eight bits since the flash was selected, under a marker bit.
    reg [8:0] command = 1;
    wire rises = flash_clock && !was_clock;
    always @(posedge clock) begin
        {was_cs_n, was_clock, was_out} <= {flash_cs_n, flash_clock, flash_out};
        if (flash_cs_n) command <= 1;
        else if (rises && !command[8]) command <= {command[7:0], flash_out};
    end

    always @* begin
        idles_low: assert (!((flash_clock || was_clock) && (flash_cs_n || was_cs_n)));
        data_steady: assert (!rises || flash_out == was_out);
        only_reads: assert (!command[8] || command[7:0] == 8'hAB || command[7:0] == 8'h03);
        woken: cover (command == 9'h1AB);
    end
endmodule
