    // What holds for the scan of any panel while the carrier is in range. `off` counts the rising
    // edges of `clock` since the carrier fell. Power-up is like the second of them.
    reg lit_was = 0;
    reg [7:0] off_was = 2;
    wire rises = clock && !clock_was;
    wire [7:0] off = lit_was ? 0 : off_was + (rises && off_was < DARK_CLOCKS);
    always @($global_clock) {lit_was, off_was} <= {lit, off};

    // The rows that have started since a write was accepted.
    wire start = dut.store.start;
    reg [1:0] starts = 0;
    always @(posedge clock) starts <= ready || writing ? 0 : starts + start;

    wire adding = dut.shutter.add;
    always @* begin
        dark_lasts: assert (!lit || lit_was || off == DARK_CLOCKS);
        lands_with_the_next_row: assert (starts < 2);
        length_is_ready: assert (!(lit && adding));
    end

    // Lemmas: the watchdog's timers and the count of rows keep step with `off`.
    wire first = dut.shutter.high.first;
    wire second = dut.shutter.high.second;
    wire seen = dut.shutter.was_high;
    wire asking = dut.rows.tally.asking;
    wire answered = dut.rows.tally.answered;
    wire [ROW_BITS-1:0] asked = dut.rows.tally.row;
    wire read_slot = dut.store.segment_counter.reading;
    wire write_slot = dut.store.segment_counter.writing;
    wire [SEGMENT_BITS-1:0] count = dut.store.segment_counter.count;
    wire [ADDRESS_BITS-1:0] wanted = dut.store.port.address;
    wire [SEGMENT_BITS-1:0] wanted_segment = wanted;
    wire busy = read_slot || write_slot;
    always @* begin
        stands_in: assert ((!stand_in || stalled) && elapsed < HALF_CLOCKS);
        counted: assert (off <= DARK_CLOCKS && (lit || off == DARK_CLOCKS || off >= (stalled ? elapsed : low_clocks)));
        synchronized: assert (lit ? first >= second && second >= seen : first ? off == 0 && second >= seen : second ? off == 1 : !seen || off == 2);
        asks_in_step: assert (asked < ROWS && (!asking || !lit && off == 3 + asked));
        answers_in_step: assert (!answered || asking || !lit && off == 3 + ROWS);
        one_row_at_a_time: assert (count < SEGMENTS && !(read_slot && write_slot) && !(start && busy));
        on_its_way: assert (ready ? starts == 0 : wanted_segment < SEGMENTS && (starts == 0 || busy && count <= wanted_segment));
    end
