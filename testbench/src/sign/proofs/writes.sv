// Whatever the carrier does, the SRAM is written only for a write that the port accepted: once,
// with its byte, at its address, while the scan matches the bits of that address that are compared.
`include "core.svh"

    wire [ADDRESS_BITS:0] written_address = dut.store.sram.ram.write_address;
    wire [7:0] written_byte = dut.store.sram.ram.write_data;
    wire [SEGMENT_BITS-1:0] scanned_segment = dut.store.segment_counter.count;
    wire [COMPARED_BITS-1:0] scanned = {scanned_row, scanned_segment};

    // The port, as the manual has it.
    wire on_panel = (bus >> SEGMENT_BITS) < ROWS && bus[SEGMENT_BITS-1:0] < SEGMENTS;
    reg owed = 0, page = 0;
    reg [ADDRESS_BITS-1:0] address = 0;
    reg [7:0] data = 0;
    always @(posedge clock) begin
        if (writing) owed <= 0;
        if (ready && data_strobe) data <= bus[7:0];
        if (ready && address_strobe && on_panel) begin
            owed <= 1;
            page <= write_page;
            address <= bus;
        end
    end

    always @* begin
        ready_when_landed: assert (ready == !owed);
        if (writing) begin
            only_once: assert (owed);
            addresses_match: assert (address[COMPARED_BITS-1:0] == scanned);
            as_given: assert (written_address == {page, address} && written_byte == data);
            write_lands: cover (page && data == 8'hA5 && address == 1);
        end
    end
endmodule
