// The heat is on below both settings, off above both, and stays as it is where both equal the
// temperature. Cooling is the other way round. With no sensor, either is off.
module proof #(parameter COOLS = 0) (
    input wire clock,
    input wire [6:0] temperature,
    input wire [4:0] hours,
    input wire [5:0] minutes, day_temperature, night_temperature, day_starts, night_starts
);
    wire heat, cool;
    wire on = COOLS ? cool : heat;
    `DUT dut (.*);

    wire cold = temperature < day_temperature && temperature < night_temperature;
    wire warm = temperature > day_temperature && temperature > night_temperature;
    reg was_needed = 0, was_needless = 0, was_right = 0, had_no_sensor = 0, was_on = 0;
    always @(posedge clock) begin
        was_needed <= COOLS ? warm && !(&temperature) : cold;
        was_needless <= COOLS ? cold : warm;
        was_right <= temperature == day_temperature && temperature == night_temperature;
        had_no_sensor <= &temperature;
        was_on <= on;
    end

    always @* begin
        on_when_needed: assert (!was_needed || on);
        off_when_not: assert (!was_needless || !on);
        off_with_no_sensor: assert (!had_no_sensor || !on);
        hysteresis: assert (!was_right || on == was_on);
        runs_through_the_setting: cover (was_right && on);
    end
endmodule
