// With any set of contacts closed, the reading is the first of them, or none until that is confirmed.
`include "scanner.svh"

    assign returns = |(conductors & chosen);
    reg [READING_BITS-1:0] first;
    integer i;
    always @* begin
        first = 0;
        for (i = WIRES; i > 0; i = i - 1) if (chosen[i-1]) first = i;
    end

    reg [1:0] sweeps = 0;
    always @(posedge clock) if (swept && sweeps < 3) sweeps <= sweeps + 1;

    always @* begin
        first_contact: assert (reading == (sweeps == 3 ? first : 0));
        bridge_is_read: cover (reading == WIRES - 1 && chosen[WIRES-1]);
    end
endmodule
