    // Lemmas, which make the proofs inductive. `progress` is how many clocks of a row's loading
    // are done, and it keeps up with whichever timer will end the dark.
    wire [ROW_BITS-1:0] carrier_row = dut.row_counter.count;
    wire parity = dut.row_counter.parity;
    wire first = dut.crossing.sampled.first;
    wire second = dut.crossing.sampled.second;
    wire seen = dut.crossing.seen;
    wire read_slot = dut.store.segment_counter.reading;
    wire write_slot = dut.store.segment_counter.writing;
    wire [SEGMENT_BITS-1:0] count = dut.store.segment_counter.count;
    wire awake = dut.watchdog.awake;

    localparam LOADED = 4 + 2 * SEGMENTS;
    wire [4:0] stage = {parity != first, first != second, second != seen, read_slot, write_slot};
    wire [7:0] progress = stage[4] ? 0 : stage[3] ? 1 : stage[2] ? 2
        : read_slot ? 3 + 2 * count : write_slot ? 4 + 2 * count : LOADED - latch;
    always @* begin
        one_stage: assert ((stage & (stage - 1'b1)) == 0 && !(latch && (stage[4:2] || write_slot)));
        on_the_panel: assert (carrier_row < ROWS && count < SEGMENTS);
        row_copied: assert (progress < 3 || row == carrier_row);
        segment_follows: assert (stage[4:1] || segment == count && (stage || count == SEGMENTS - 1));
        starts_stalled: assert ((!stand_in || stalled) && (awake || stalled && !lit && elapsed == 0));
        loads_in_time: assert (progress == LOADED || !lit && progress >= (stalled ? elapsed : low_clocks));
    end
