// At a steady rate, each unit of a sequence has exactly SCANS scans. Only a period or the end of the ROM stops it.
module proof #(parameter SCANS = 0, BITS = 0) (
    input wire clock, scan_ends, has_comma, has_period, wants_load, is_current, is_last
);
    wire step, sequencing;
    // As the mark sensor and the steering give them.
    wire comma = scan_ends && has_comma;
    wire period = scan_ends && has_period && !has_comma;
    wire load = wants_load && !sequencing;
    wire [BITS-1:0] last_scan = SCANS - 1;
    `DUT dut (.*);

    reg selected = 1, running = 0;
    reg [15:0] scans = 0;
    wire starts = selected && comma && is_current && !load;
    wire time_is_up = running && scan_ends && scans == SCANS - 1;
    wire ends = time_is_up && (period || is_last);
    always @(posedge clock) begin
        selected <= load || selected && !starts;
        running <= starts || running && !ends;
        if (starts || running && scan_ends) scans <= time_is_up ? 0 : scans + 1;
    end

    always @* begin
        steps_on_time: assert (step == (time_is_up && !ends));
        runs_to_the_end: assert (sequencing == running);
        a_sequence_ends: cover (ends);
    end
endmodule
