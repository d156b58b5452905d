// Each key is selected once, by its own number, at the first moment that the sequencer listens.
module proof (
    input wire clock, pressed, rdrt, sequencing,
    input wire [2:0] row_index, column_index,
    input wire [5:0] slider, rc
);
    wire [3:0] row = row_index + 1;
    wire [3:0] column = column_index > 4 ? 5 : column_index + 1;
    wire [11:0] bus;
    wire select;
    `DUT dut (.clock, .pressed, .row, .column, .slider, .rdrt, .rc, .sequencing, .bus, .select);

    reg owed = 0;
    reg [5:0] message = 0;
    always @(posedge clock) begin
        if (select) owed <= 0;
        if (pressed) begin
            owed <= 1;
            message <= 5 * row_index + column;
        end
    end

    always @* begin
        heeded: assert (select == (owed && !rdrt && !sequencing));
        if (select) begin
            the_latest_key: assert (bus[3:0] <= 9 && 10 * bus[11:4] + bus[3:0] == message);
            last_key: cover (bus == 12'h040);
        end
    end
endmodule
