// The OLED's painter leaves the bus to the EEPROM whenever it is idle, and with no display to answer
// it gives up after the address.
module proof (
    input wire clock, step, wanted, shifting, on_second, frozen, sda_in,
    input wire [5:0] shifted,
    input wire [7:0] data
);
    // A start, eight bits, the acknowledgment and a stop, of four steps each.
    localparam STEPS_ALONE = 44;
    wire busy, missed, scl, sda_out;
    wire [5:0] record;
    wire [3:0] index;
    wire start = wanted && !busy;
    `DUT dut (.*);

    reg [1:0] was_high = 0;
    reg is_alone = 0;
    reg [5:0] steps = 0;
    always @(posedge clock) begin
        was_high <= {was_high[0], sda_in};
        is_alone <= &was_high && sda_in && (is_alone || !busy);
        steps <= busy && is_alone ? steps + step : 0;
    end

    always @* begin
        frees_the_bus: assert (busy || scl && sda_out);
        gives_up: assert (steps <= STEPS_ALONE);
        misses_a_picture: cover (missed && !busy);
    end
endmodule
