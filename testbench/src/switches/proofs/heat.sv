// The heat is on below both settings, off above both, and stays as it is at the one that applies.
module proof (
    input wire clock,
    input wire [6:0] temperature,
    input wire [4:0] hours,
    input wire [5:0] minutes, day_temperature, night_temperature, day_starts, night_starts
);
    wire heat;
    `DUT dut (.*);

    reg was_cold = 0, was_warm = 0, was_right = 0, had_no_sensor = 0, was_heating = 0;
    always @(posedge clock) begin
        was_cold <= temperature < day_temperature && temperature < night_temperature;
        was_warm <= temperature > day_temperature && temperature > night_temperature;
        was_right <= temperature == day_temperature && temperature == night_temperature;
        had_no_sensor <= &temperature;
        was_heating <= heat;
    end

    always @* begin
        on_when_cold: assert (!was_cold || heat);
        off_when_warm: assert (!was_warm || !heat);
        off_with_no_sensor: assert (!had_no_sensor || !heat);
        hysteresis: assert (!was_right || heat == was_heating);
        heats_through_the_setting: cover (was_right && heat);
    end
endmodule
