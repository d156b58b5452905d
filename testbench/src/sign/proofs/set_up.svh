    // A driver's registers are written between two rows, and their latch pulses lie in the dark. The
    // pulse that latches a row has three clocks.
    wire running = dut.hub.set_up.running;
    wire presented = dut.hub.set_up.presented;
    wire pulsed = dut.hub.set_up.strobe;
    wire finishing = dut.hub.set_up.finishing;
    wire [SEGMENT_BITS-1:0] left = dut.hub.set_up.left;
    wire [7:0] first_latched = dut.hub.set_up.first_latched;
    wire commands = (running || finishing) && latch;
    wire [7:0] latched_for = 2 * (first_latched - left) + presented + 2 * finishing;
    wire flushing = dut.hub.tail.flushing;
    wire flushes = dut.hub.tail.pulse;
    always @* begin
        three_clocks: assert (flushing == (latch && !commands) && flushes == (flushing && !countdown[0]) && (!flushing || strobe == flushes));
        commands_in_the_dark: assert (!commands || !lit && off == 2 + latched_for);
        commands_last: assert (!(running || finishing) || latch == (left <= first_latched && latched_for != 0));
        between_rows: assert (!(running || finishing) || loaded && shifting && !busy && !asked_for && !shifts);
        in_halves: assert ((!presented || running && !pulsed) && (finishing ? pulsed && !running && left == 0 : running || !pulsed));
    end
