    // An external carrier passes a watchdog, which keeps the panel dark at power-up.
    localparam LOW_AT_POWER_UP = DARK_CLOCKS;
    wire lit = dut.shutter.watchdog.lit;
    wire stalled = dut.shutter.watchdog.stalled;
    wire [$clog2(LIT_CLOCKS-3)-1:0] quiet = dut.shutter.watchdog.quiet;
    wire [$clog2(HALF_CLOCKS)-1:0] elapsed = dut.shutter.watchdog.elapsed;
    wire sampled_first = dut.shutter.watchdog.sampled.first;
    wire sampled_second = dut.shutter.watchdog.sampled.second;
    wire was_high = dut.shutter.watchdog.was_high;
    wire stand_in = dut.shutter.watchdog.stand_in;
