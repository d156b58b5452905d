//! A testbench that holds an export to the model, and needs no other file.

use glowcast_spec::pins::Pin;
use glowcast_spec::time::SECOND;

use super::vectors::{Vectors, literal};
use crate::lockstep::Exercised;

/// The module `<module>_tb`. `header` is the comment that opens it.
pub(super) fn testbench<D: Exercised>(design: &D, module: &str, header: &str) -> String {
    let (pinout, vectors) = (design.pinout(), Vectors::of(design));
    let (inputs, outputs) = (&pinout.inputs, &pinout.outputs);
    let declare = |kind: &str, pin: &Pin, prefix: &str| {
        let range =
            if pin.width() > 1 { format!("[{}:0]", pin.width() - 1) } else { String::new() };
        format!("    {kind:4} {range:6} {prefix}{}", pin.name())
    };
    let register = |pin: &Pin, prefix, levels| {
        format!("{} = {};\n", declare("reg", pin, prefix), literal(*pin, levels))
    };
    let driven: String = inputs.iter().map(|pin| register(pin, "", pinout.idle)).collect();
    let read: String = outputs.iter().map(|pin| declare("wire", pin, "") + ";\n").collect();
    let wanted: String =
        outputs.iter().map(|pin| register(pin, "want_", vectors.power_up)).collect();
    let connections: String = inputs
        .iter()
        .chain(outputs)
        .map(|pin| format!(",\n        .{0}({0})", pin.name()))
        .collect();
    let comparisons: String = outputs.iter().map(|pin| comparison(module, pin.name())).collect();
    let activity: String = (outputs.iter().zip(&vectors.changes))
        .map(|(pin, count)| format!("//  {count:6}  {}\n", pin.name()))
        .collect();

    let clock_hz = design.clock_hz();
    // A line takes up to two steps, and all the lines of an edge must end before the clock falls.
    let step_ps = (SECOND / u64::from(clock_hz) / (4 * (vectors.most_per_edge + 1))).max(1);
    let Vectors { seed, edges, statements, .. } = vectors;
    format!(
        r#"{header}//
// Plays {edges} cycles of random stimulus (seed {seed}) to `{module}`, and compares every output with
// glowcast's cycle-accurate model after every rising edge and every change of the inputs.
// Prints PASS, or stops with an error at the first mismatch. `+vcd` writes {module}_tb.vcd.
//
// How often each output changes:
{activity}
`timescale 1ps / 1ps
`default_nettype none

module {module}_tb;
    localparam [63:0] CLOCK_HZ = 64'd{clock_hz};
    localparam [63:0] SECOND_PS = 64'd1_000_000_000_000;
    // How long the outputs get to settle before they are compared.
    localparam [63:0] SETTLE_PS = 64'd{step_ps};

    reg         clock = 1'b0;
{driven}
{read}
{wanted}
    {module} dut (
        .clock(clock){connections}
    );

    // Each edge is timed from power-up, so a period that is no whole picosecond never drifts.
    // The run ends when the clock stops: $finish would cut other testbenches short.
    reg [63:0] edge_count = 0;
    reg        clock_runs = 1'b1;
    initial while (clock_runs) begin
        #((edge_count + 1) * SECOND_PS / CLOCK_HZ - $time);
        edge_count = edge_count + 1;
        clock = 1'b1;
        #(SECOND_PS / CLOCK_HZ / 2) clock = 1'b0;
    end

    task check_outputs;
        begin
            #SETTLE_PS;
{comparisons}        end
    endtask

    // Checks every cycle before a rising edge, and returns on it to be told what it changes.
    task on_edge(input [63:0] edge_number);
        while (edge_count < edge_number) begin
            check_outputs;
            @(posedge clock);
        end
    endtask

    // Checks that edge too, and returns to be given new inputs and what they change.
    task after_edge(input [63:0] edge_number);
        begin
            on_edge(edge_number);
            check_outputs;
        end
    endtask

    initial begin
        if ($test$plusargs("vcd")) begin
            $dumpfile("{module}_tb.vcd");
            $dumpvars(0, {module}_tb);
        end

{statements}
        check_outputs;
        $display("PASS {module}: %0d cycles", edge_count);
        clock_runs = 1'b0;
    end
endmodule

`default_nettype wire
"#
    )
}

fn comparison(module: &str, port: &str) -> String {
    format!(
        r#"            if ({port} !== want_{port})
                $fatal(1, "FAIL {module}: at %0d ps, cycle %0d, `{port}` is 'h%h and should be 'h%h",
                       $time, edge_count, {port}, want_{port});
"#
    )
}
