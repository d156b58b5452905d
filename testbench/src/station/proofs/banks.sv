// No picture mixes two sweeps of the text: its bank is neither written nor swapped while it is drawn.
module proof (
    input wire clock, valid, wants,
    input wire [3:0] position,
    input wire [5:0] character
);
    wire empty;
    wire read = wants && !empty;
    `DUT dut (.clock, .valid, .position, .character, .empty, .read);

    wire [3:0] written = dut.left.text.write_address;
    wire [3:0] drawn = dut.left.text.read_address;
    wire [7:0] index = dut.index;
    wire drawing = dut.drawing;
    reg [7:0] bytes = 0;
    reg bank = 0;
    always @(posedge clock) if (read) {bytes, bank} <= {bytes + 8'd1, drawn[3]};

    always @* begin
        banks_apart: assert (written[3] != drawn[3]);
        one_sweep_a_picture: assert (bytes == 0 || drawn[3] == bank);
        whole_pictures: assert (index == bytes && (drawing || bytes == 0));
        third_byte: cover (bytes == 3);
    end
endmodule
