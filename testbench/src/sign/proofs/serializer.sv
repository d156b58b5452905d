// Whatever the lock does, the slow clock has no pulse under five cycles, high or low; the slots are
// taken five cycles after it rises; and the pin is lit only for slots that the display allowed.
// The shift clock is high for the second half of each slow cycle that shifts, and at no other time.
module proof (
    input wire clock, locked, slow_oe_n, shifts,
    input wire [9:0] light
);
    wire slow_clock, oe_n, shift_clock;
    `DUT dut (.clock, .locked, .light, .slow_oe_n, .shifts, .slow_clock, .oe_n, .shift_clock);

    // The slow clock in the five cycles before this one, the newest in bit 0.
    reg [4:0] was = 0;
    reg [3:0] allowed = 0;
    reg [4:0] shifted = 0;
    wire takes = slow_clock && was == 5'b01111;
    always @(posedge clock) begin
        was <= {was[3:0], slow_clock};
        shifted <= {shifted[3:0], takes && shifts};
        if (takes) allowed <= slow_oe_n ? 4'd0 : 4'd10;
        else if (allowed != 0) allowed <= allowed - 1;
    end

    always @* begin
        whole_pulses: assert (slow_clock == was[0] || was == {5{was[0]}});
        lit_by_leave: assert (oe_n || allowed != 0);
        shifts_mid_cycle: assert (shift_clock == (shifted != 0));
        shines: cover (!oe_n);
    end
endmodule
