// Whatever is shown and whenever it sweeps, each period of the drive leaves no DC on any segment.
`include "scanner.svh"

    assign returns = noise;
    wire [WIRES-1:0] shown = dut.scanner.driver.shown;
    wire inverted = dut.scanner.driver.inverted;
    wire [$clog2(HALF_WAVE)-1:0] into_wave = dut.scanner.driver.half_wave.count;

    // The lowest chosen segment, and the clocks that it has spent positive less those negative.
    wire [WIRES-1:0] watched = chosen & -chosen;
    reg signed [7:0] dc_was = 0;
    wire signed [7:0] dc = watched == 0 ? 8'd0 : dc_was + |(conductors & watched) - backplane;
    reg was_sampling = 0, has_driven = 0;
    always @(posedge clock) begin
        {dc_was, was_sampling} <= {dc, sampling};
        if (inverted) has_driven <= 1;
    end

    wire period_starts = !sampling && !inverted && into_wave == 0;
    wire [WIRES:0] pins = {conductors, backplane};
    always @* begin
        no_net_dc: assert (!period_starts || dc == 0);
        one_strobe: assert (!was_sampling || (pins & pins - 1'b1) == 0);
        a_period_ends: cover (period_starts && has_driven && (shown & watched) != 0);
    end

`ifndef SEARCHING
    // Lemmas, which make it inductive: the DC so far follows from the counters.
    wire [WIRES:0] place = {watched, 1'b0}, now = 1'b1 << slot;
    wire [7:0] of_wave = !(shown & watched) ? 0 : inverted ? HALF_WAVE - into_wave : into_wave;
    wire [7:0] of_sweep = !sampling || slot > WIRES || now > place ? 0
        : slot == 0 ? -into_slot : now == place ? into_slot - STROBE : -STROBE;
    wire [7:0] expected = watched == 0 ? 8'd0 : of_wave + of_sweep;
    always @* begin
        dc_follows: assert ($unsigned(dc) == expected);
        wave_in_range: assert (into_wave < HALF_WAVE);
        if (!started) no_dc_yet: assert (dc_was == 0 && !inverted && into_wave == 0);
    end
`endif
endmodule
