// Only a sound reply goes out, and then byte for byte, with the rail's address before its checksum.
module proof #(parameter RAIL = 0) (
    input wire clock, valid, gap, is_free,
    input wire [7:0] data
);
    wire send;
    wire [7:0] outgoing;
    reg has_sent = 0;
    `DUT dut (.clock, .valid, .data, .gap, .ready(is_free && !has_sent), .send, .outgoing);

    wire [3:0] watched = dut.buffer.watched;
    wire [7:0] word = dut.buffer.word;
    wire [3:0] position = dut.position;
    wire [7:0] its_sum = dut.sum;
    wire [7:0] its_length = dut.length;
    wire [7:0] its_last = dut.checksum;
    wire [4:0] its_sent = dut.sent;
    wire spoiled = dut.spoiled;
    wire holding = dut.holding;

    reg [3:0] count = 0;
    reg [4:0] sent = 0;
    reg [7:0] sum = 0, length = 0, last = 0, kept = 0;
    reg lost = 0, owed = 0;
    always @(posedge clock) begin
        has_sent <= send;
        if (valid && (owed || count == 15)) lost <= 1;
        else if (valid) begin
            {count, sum, last} <= {count + 4'd1, sum + data, data};
            if (count == 2) length <= data;
            if (count == watched) kept <= data;
        end else if (gap) begin
            {count, sum, lost} <= 0;
            if (!lost && count >= 5 && count == length && sum == 0) owed <= 1;
        end
        if (send) sent <= sent + 5'd1;
        if (send && sent == length + 1) {owed, sent} <= 0;
    end

    wire [7:0] high = RAIL >> 8, low = RAIL;
    wire [7:0] longer = length + 8'd2, checksum = last - high - low - 8'd2;
    always @* begin
        only_sound: assert (holding == owed && (owed || !send));
        in_step: assert ({position, its_sum, its_length, its_last, its_sent, spoiled}
            == {count, sum, length, last, sent, lost});
        in_range: assert (owed ? count == 0 && length >= 5 && length <= 15 && sent <= length + 1 : sent == 0);
        stored: assert (watched >= (owed ? length : count) || word == kept);
        if (send) begin
            if (sent == 2) lengthened: assert (outgoing == longer);
            else if (sent == length - 1) high_byte: assert (outgoing == high);
            else if (sent == length) low_byte: assert (outgoing == low);
            else if (sent > length) balanced: assert (outgoing == checksum);
            else if (sent == watched) copied: assert (outgoing == kept);
            whole_reply: cover (sent == 6);
        end
    end
endmodule
