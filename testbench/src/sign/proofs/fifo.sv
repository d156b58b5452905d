// The audio queue gives out every committed sample once and in order, and nothing else.
//
// Samples are numbered as they are written. The proof follows those that go to the one word of the
// RAM that is kept, which is any word.
module proof #(parameter BITS = 0) (
    input wire clock, offer, commit, discard, read, flush,
    input wire [15:0] write_data
);
    localparam [BITS:0] DEPTH = 1 << BITS;

    // queues.sv shows that the parser never writes as it commits or discards.
    wire write = offer && !commit && !discard;
    wire fits, empty;
    wire [BITS:0] free;
    wire [15:0] read_data;
    `DUT dut (.*);

    wire [BITS-1:0] watched = dut.ram.watched;
    wire [15:0] word = dut.ram.word;

    reg [BITS:0] written = 0, committed = 0, taken = 0;
    reg dropped = 0, due = 0;
    reg [15:0] sample = 0, expected = 0;
    wire [BITS:0] held = written - taken, readable = committed - taken;
    wire stores = write && held != DEPTH, gives = read && readable != 0;
    always @(posedge clock) begin
        if (stores) written <= written + 1;
        if (stores && written[BITS-1:0] == watched) sample <= write_data;
        if (write && !stores) dropped <= 1;
        if (commit && !dropped) committed <= written;
        else if (commit || discard) {written, dropped} <= {committed, 1'b0};
        if (flush) taken <= committed;
        else if (gives) taken <= taken + 1;
        if (gives) {due, expected} <= {taken[BITS-1:0] == watched, sample};
    end

    wire [BITS-1:0] place = watched - taken[BITS-1:0];
    always @* begin
        never_overfull: assert (readable <= held && held <= DEPTH);
        sample_is_kept: assert (place >= held || word == sample);
        none_invented: assert (empty == (readable == 0));
        none_lost: assert (!due || read_data == expected);
        drops_are_told: assert (fits == !dropped);
        room_is_true: assert (free == DEPTH - readable);
        third_sample_read: cover (due && watched == 2 && read_data == 16'hBEEF);
    end
endmodule
