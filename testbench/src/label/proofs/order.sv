// The executor freezes, shows the static registers, writes, thaws, shows the result and only then
// replies. Nothing is stored but what a valid message asks for, and frozen LCDs are left alone.
module proof (
    input wire clock, idle, tick, moves, fails, arrives, starts_frozen,
    input wire [16:0] next_message,
    input wire [7:0] first, second,
    input wire [15:0] stored_selection
);
    localparam FREEZE = 32;
    // The port keeps a message steady until it is done, as port.sv proves.
    reg held = 0, is_broadcast = 0, freeze = 0, is_valid = 0, writes = 0, thaws = 0, overrides = 0, restarts = 0;
    reg [5:0] target = 0;
    reg [3:0] count = 0;
    reg booted = 0, frozen = 0;
    wire commit, with_data, refresh, restart, spend, reply, done;
    wire [15:0] selection;
    wire [7:0] status;
    wire [5:0] record;
    wire [3:0] length;
    wire free = idle && booted;
    `DUT dut (.*);

    wire stores = commit && with_data, sets_freeze = commit && !with_data;
    // `entering`: it has powered up, frozen or thawed since the last refresh.
    reg entering = 1, stored = 0, unshown = 0;
    always @(posedge clock) begin
        booted <= 1;
        if (!booted) frozen <= starts_frozen;
        if (!held) begin
            held <= arrives;
            {is_broadcast, freeze, is_valid, writes, thaws, overrides, restarts, target, count} <= next_message;
        end
        if (done) {held, stored} <= 0;
        if (refresh) {entering, unshown} <= 0;
        if (commit && record == FREEZE) {frozen, entering} <= {length != 0, 1'b1};
        if (stores) {stored, unshown} <= 2'b11;
    end

    always @* begin
        frozen_stays: assert (!(refresh && frozen) || entering && (!stored || target == FREEZE));
        only_if_asked: assert (!commit || (held && is_valid));
        if (stores) begin
            written_once: assert (writes && !stored && record == target && length == count);
            frozen_first: assert (!entering && (frozen || !freeze));
        end
        if (sets_freeze)
            thawed_last: assert (record == FREEZE && (length != 0 ? freeze : thaws && !freeze && stored == writes));
        if (reply) begin
            no_reply_to_all: assert (held && !is_broadcast);
            reply_last: assert (stored == (is_valid && writes) && !entering && (frozen || !unshown));
        end
        thaws_after_a_write: cover (reply && stored && thaws && !frozen);
        writes_while_frozen: cover (reply && stored && frozen);
    end
endmodule
