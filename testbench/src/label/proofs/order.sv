// The executor freezes, shows the static registers, writes, thaws, shows the result and only then
// replies. Nothing is stored but what a valid message asks for, and frozen LCDs are left alone.
module proof (
    input wire clock, idle, tick, moves, fails, arrives, starts_frozen,
    input wire [11:0] next_message
);
    // The port keeps a message steady until it is done, as port.sv proves.
    reg held = 0, is_broadcast = 0, freeze = 0, is_valid = 0, writes = 0, thaws = 0, overrides = 0, restarts = 0;
    reg [4:0] number = 0;
    reg booted = 0, frozen = 0;
    wire commit, refresh, reply, done;
    wire [5:0] record;
    wire [3:0] length;
    `DUT dut (
        .clock, .free(idle && booted), .tick, .held, .is_broadcast, .freeze, .is_valid, .writes, .thaws,
        .overrides, .restarts, .frozen, .fails, .moves, .commit, .record, .length, .refresh, .reply, .done,
        .target({1'b0, number}), .count(4'd2), .first(8'd0), .second(8'd0), .stored_selection(16'd0)
    );

    wire sets_freeze = commit && record == 32;
    wire stores = commit && record != 32;
    // `entering`: it has powered up, frozen or thawed since the last refresh.
    reg entering = 1, stored = 0, unshown = 0;
    always @(posedge clock) begin
        booted <= 1;
        if (!booted) frozen <= starts_frozen;
        if (!held) begin
            held <= arrives;
            {is_broadcast, freeze, is_valid, writes, thaws, overrides, restarts, number} <= next_message;
        end
        if (done) {held, stored} <= 0;
        if (refresh) {entering, unshown} <= 0;
        if (sets_freeze) {frozen, entering} <= {length != 0, 1'b1};
        if (stores) {stored, unshown} <= 2'b11;
    end

    always @* begin
        frozen_stays: assert (!(refresh && frozen) || (entering && !stored));
        only_if_asked: assert (!commit || (held && is_valid));
        if (stores) begin
            written_once: assert (writes && !stored && record == number);
            frozen_first: assert (!entering && (frozen || !freeze));
        end
        if (sets_freeze)
            thawed_last: assert (length != 0 ? freeze : thaws && !freeze && stored == writes);
        if (reply) begin
            no_reply_to_all: assert (held && !is_broadcast);
            reply_last: assert (stored == (is_valid && writes) && !entering && (frozen || !unshown));
        end
        thaws_after_a_write: cover (reply && stored && thaws && !frozen);
        writes_while_frozen: cover (reply && stored && frozen);
    end
endmodule
