// Whatever the wire does, the port holds a message only if all the bytes between two gaps have the
// right address, length and checksum. It then keeps the message steady until it is released.
//
// The proof follows the byte that goes to the one word of the buffer that is kept, which is any.
module proof (
    input wire clock, rx, done,
    input wire [15:0] own_address,
    input wire [3:0] index
);
    wire held, is_broadcast, freeze, bank;
    wire [7:0] command, first, second, data;
    wire [3:0] count;
    `DUT dut (.*);

    wire arrived = dut.uart.valid;
    wire [7:0] octet = dut.uart.data;
    wire gap = dut.gap.tick;

    reg [4:0] bytes = 0;
    reg [7:0] sum = 0, high = 0, low = 0, length = 0, code = 0;
    reg was_held = 0, was_for_it = 0, was_whole = 0, was_summed = 0, was_a_command = 0;
    wire [29:0] message = {freeze, bank, command, count, first, second};
    reg [29:0] last_message = 0;
    always @(posedge clock) begin
        if (arrived) begin
            bytes <= bytes + (bytes < 16);
            sum <= sum + octet;
            if (bytes == 0) high <= octet;
            if (bytes == 1) low <= octet;
            if (bytes == 2) length <= octet;
            if (bytes == 3) code <= octet;
        end else if (gap) begin
            bytes <= 0;
            sum <= 0;
        end
        was_held <= held;
        last_message <= message;
        was_for_it <= {high, low} == 0 || {high, low} == own_address;
        was_whole <= gap && bytes >= 5 && bytes <= 15 && length[5:0] == bytes;
        was_summed <= sum == 0;
        was_a_command <= !code[7];
    end

    wire [3:0] watched = dut.buffer.watched;
    wire [7:0] word = dut.buffer.word;
    wire [3:0] place = watched + 4'd2;
    reg [7:0] incoming = 0, kept = 0;
    reg is_sent = 0, is_read = 0;
    always @(posedge clock) begin
        if (arrived && bytes == place) incoming <= octet;
        if (!held) {kept, is_sent} <= {incoming, place < bytes};
        is_read <= held && index == watched;
    end

    wire spoiled = dut.spoiled;
    wire [3:0] position = dut.position;
    wire [7:0] its_sum = dut.sum;
    wire [15:0] its_address = dut.address;
    wire [7:0] its_length = dut.length;
    always @* begin
        if (held && !was_held) begin
            addressed: assert (was_for_it);
            whole: assert (was_whole);
            summed: assert (was_summed);
            no_reply: assert (was_a_command);
            takes_a_message: cover (command == 8'h10);
        end
        steady: assert (!(held && was_held) || message == last_message);
        if (held && is_sent) begin
            keeps_every_byte: assert (word == kept && (!is_read || data == kept));
            first_two: assert ((place != 4 || first == kept) && (place != 5 || second == kept));
            gives_a_byte: cover (is_read && place == 6 && data == 8'hA5);
        end

        // Lemmas.
        starts_afresh: assert (!held || position == 0);
        if (!spoiled) begin
            same_count: assert (position == bytes && its_sum == sum);
            same_address: assert (bytes == 0 || (bytes == 1 ? its_address[7:0] == high : its_address == {high, low}));
            same_header: assert ((bytes < 3 || its_length == length) && (bytes < 4 || command == code));
            same_byte: assert (bytes <= place || word == incoming && (place != 4 || first == word) && (place != 5 || second == word));
        end
    end
endmodule
