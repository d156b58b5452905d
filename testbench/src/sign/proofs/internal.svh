    // The sign's own carrier has no watchdog, and starts with a whole dark half.
    localparam LOW_AT_POWER_UP = 0;
    wire lit = carrier, stalled = 0, stand_in = 0, elapsed = 0;
