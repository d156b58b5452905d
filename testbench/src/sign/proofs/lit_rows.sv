// The scan never passes over a row that has an LED on, and never stops at one that has none. A
// count gives one pulse for such a row, and none for a blank one.
//
// The proof follows one row of one page, which is any. It assumes that a page is not written while
// it is searched or counted.
module proof #(parameter ROWS = 0, ROW_BITS = 0, SEGMENT_BITS = 0, LED_BITS = 0) (
    input wire clock, offered, landing_page, show_page, take, count, page_to_count,
    input wire [ROW_BITS+SEGMENT_BITS-1:0] landing_address,
    input wire [7:0] landing_byte
);
    reg counted_page = 0;
    wire [ROW_BITS-1:0] next_row;
    wire next_page, add;
    wire lands = offered && landing_page != show_page && landing_page != next_page && landing_page != counted_page;
    `DUT dut (
        .clock, .lands, .landing_page, .landing_address, .landing_byte, .show_page, .take, .count,
        .counted_page, .next_row, .next_page, .add
    );

    wire [ROW_BITS:0] watched = dut.flags_0.watched;
    wire [ROW_BITS:0] also_watched = dut.flags_1.watched;
    wire page = watched[ROW_BITS];
    wire [ROW_BITS-1:0] row = watched;
    always @* assume (watched == also_watched && row < ROWS);

    // What has been written to that row since its first segment was.
    wire hits = lands && {landing_page, landing_address[ROW_BITS+SEGMENT_BITS-1:SEGMENT_BITS]} == watched;
    wire is_first = landing_address[SEGMENT_BITS-1:0] == 0, has_led = |(landing_byte & LED_BITS);
    reg known = 0, is_lit = 0;
    always @(posedge clock) if (hits) {known, is_lit} <= {known || is_first, has_led || is_lit && !is_first};

    reg [ROW_BITS:0] stood = 0;
    reg was_taken = 0;
    // The clocks since the count began. The answer about row r comes at r + 1.
    reg [5:0] age = 63;
    always @(posedge clock) begin
        {stood, was_taken} <= {next_page, next_row, take};
        if (count) {age, counted_page} <= {6'd0, page_to_count};
        else if (age != 63) age <= age + 1;
    end

    wire moved = {next_page, next_row} != stood;
    always @* begin
        in_order: assert (!moved || next_row == (stood[ROW_BITS-1:0] == ROWS - 1 ? 0 : stood[ROW_BITS-1:0] + 1));
        whole_scans: assert (next_page == stood[ROW_BITS] || next_row == 0);
        pulses_only_in_a_count: assert (!add || age >= 1 && age <= ROWS);
        if (known && stood == watched) begin
            stops_only_if_lit: assert (moved == (was_taken || !is_lit));
            passes_a_blank_row: cover (moved && !was_taken);
        end
        if (known && counted_page == page && age == row + 1) counts_if_lit: assert (add == is_lit);
    end
endmodule
