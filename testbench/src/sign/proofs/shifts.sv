// Whatever a panel's row register held at power-up, and whichever rows are asked for and when: the
// light is let on only while the row that was asked for is the only one with power. The address
// pins keep the dead time from that on both sides, and each pulse is as long as the chips need.
module proof #(parameter ROWS = 0, ROW_BITS = 0, ROW_PINS = 0, DEAD_CLOCKS = 0, HIGH_CLOCKS = 0, SM5266 = 0) (
    input wire clock, spent, rests, is_last, darkens,
    input wire [ROW_BITS-1:0] any_row
);
    wire counts, is_steady;
    wire [ROW_PINS-1:0] address;
    wire [ROW_BITS-1:0] row = any_row < ROWS ? any_row : 0;
    `DUT dut (.clock, .spent, .rests, .is_last, .row, .turns(darkens && counts), .counts, .is_steady, .address);

    localparam LENGTH = SM5266 ? 8 : ROWS;
    wire pulse = address[0], enable = address[SM5266 ? 2 : 1], data = address[SM5266 ? 1 : 2];
    reg [ROW_PINS-1:0] was = 0;
    wire rises = pulse && !was[0], moves = address != was;
    // A bit is high if it is a one, or has not been shifted in since power-up.
    reg [LENGTH-1:0] powered = -1;
    reg [ROW_BITS-1:0] asked = 0;
    reg [4:0] quiet = 0, dark = 0;
    wire goes = dut.goes;
    always @(posedge clock) begin
        was <= address;
        if (rises) powered <= {powered, data};
        if (goes) asked <= row;
        quiet <= moves ? 1 : quiet + (quiet < 31);
        dark <= is_steady ? 0 : dark + (dark < DEAD_CLOCKS);
    end
    wire is_on_row = SM5266 ? powered == 1 << asked[2:0] && address >> 3 == asked >> 3 : powered == 1 << asked;

    always @* begin
        one_row: assert (!is_steady || is_on_row && !enable);
        dead_time: assert (moves ? !is_steady && dark >= DEAD_CLOCKS : !is_steady || quiet >= DEAD_CLOCKS);
        whole_pulses: assert (!(was[0] && moves) || !pulse && enable && quiet >= HIGH_CLOCKS);
        settled_inputs: assert (!rises || enable && address >> 1 == was >> 1);
        a_row_is_lit: cover (is_steady);
    end

    // Lemmas: what the register holds by the pulses so far, and what the pins are in each phase.
    wire has_one = dut.has_one;
    wire [ROW_BITS-1:0] wanted = dut.wanted;
    wire [(SM5266 ? 3 : ROW_BITS)-1:0] place = dut.place;
    wire [LENGTH-1:0] shifted = rises ? {powered, data} : powered;
    wire [LENGTH-1:0] fresh = (1 << place) - 1;
    wire [7:0] one = 1 << wanted[2:0];
    localparam IDLE = 0, LOW = 2, HIGH = 3, TRAIL = 4;
    wire [2:0] phase = dut.phase;
    wire [4:0] timer = dut.timer;
    wire arrived = dut.arrived;
    wire flashing = dut.flashing;
    wire is_there = phase == IDLE && has_one || phase == LOW && arrived || phase == TRAIL;
    always @* begin
        phases: assert (phase <= TRAIL && pulse == (phase == HIGH) && enable == (phase == LOW || phase == HIGH));
        idles: assert ((!flashing || phase == IDLE) && (timer == 0 || phase != IDLE && phase != LOW));
        feeds: assert (phase != LOW || data == (place == (SM5266 ? 7 - wanted[2:0] : LENGTH - 1)));
        arrives: assert (!is_there || has_one && place == (SM5266 ? 0 : wanted));
        in_step: assert (wanted == asked && place < LENGTH);
        holds: assert (SM5266 ? (shifted & fresh) == one >> 8 - place : has_one ? shifted == 1 << place : (shifted & fresh) == 0);
    end

`ifdef SEARCHING
    assign spent = 0;
    assign rests = 1;
    assign is_last = 0;
    assign darkens = 1;
    assign any_row = 1;
`endif
endmodule
