// Whatever bytes arrive, the parser never writes to a queue in the cycle that ends a frame, which
// is what fifo.sv assumes.
module proof (
    input wire clock, arrived,
    input wire [7:0] stuffed
);
    wire sample_valid, picture_valid, ended, got_audio, got_picture;
    `DUT dut (.clock, .arrived, .stuffed, .sample_valid, .picture_valid, .ended, .got_audio, .got_picture);

    always @* begin
        writes_apart: assert (!((sample_valid || picture_valid) && (ended || got_audio || got_picture)));
        sample_written: cover (sample_valid);
    end
endmodule
