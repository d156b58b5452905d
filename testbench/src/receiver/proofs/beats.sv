// Whatever the light does, beats neither crowd each other nor stop.
module proof #(parameter HOLD = 0, SHORTEST = 0, LONGEST = 0) (
    input wire clock, any_trigger
);
    wire trigger, beat;
    `DUT dut (.clock, .trigger, .beat);

    wire [9:0] age = dut.age;
    wire [9:0] due = dut.due;
    wire [7:0] quiet = dut.quiet;
    wire held = dut.held;
    wire released = dut.released;

    reg [9:0] since = 0;
    always @(posedge clock) since <= beat ? 10'd0 : since + 10'd1;

`ifdef SEARCHING
    // One edge, shortly before the first beat falls due.
    reg [9:0] now = 0;
    always @(posedge clock) now <= now + 10'd1;
    assign trigger = now == SHORTEST;
`else
    assign trigger = any_trigger;
`endif

    always @* begin
        if (beat) never_too_soon: assert (since >= HOLD - 1);
        never_too_late: assert (since < LONGEST + HOLD);

        in_step: assert (age == since && quiet <= SHORTEST);
        due_in_range: assert (due >= HOLD - 1 && due < LONGEST);
        if (held) on_its_way: assert (quiet < HOLD && age >= quiet && age <= due + quiet);
        an_edge_gives_a_beat: cover (released);
    end
endmodule
