    // The carrier's range: it stays low for DARK_CLOCKS periods of `clock`, and so for that many
    // rising edges. It may be high for any time however short, and stop at either level.
    reg clock_was = 1, carrier_was = 0;
    reg [7:0] low_clocks_was = LOW_AT_POWER_UP;
    wire counts = clock && !clock_was && low_clocks_was < DARK_CLOCKS;
    wire [7:0] low_clocks = carrier_was ? 0 : low_clocks_was + counts;
    always @($global_clock) {clock_was, carrier_was, low_clocks_was} <= {clock, carrier, low_clocks};
    always @* if (carrier && !carrier_was) assume (low_clocks >= DARK_CLOCKS);

`ifdef SEARCHING
    reg [7:0] phase = 0;
    always @($global_clock) phase <= phase == 2 * DARK_CLOCKS + 11 ? 0 : phase + 1;
    assign carrier = phase >= 2 * DARK_CLOCKS;
`endif
