//! Puts the UP5K's SPRAMs back in a circuit from `icebox_vlog`, which keeps only their wires.

use std::collections::HashMap;

/// The bits of a port that are on neighboring cells of a tile: its row, the first cell, how many,
/// and which input of each. With no input, they are the tile's outputs.
type Run = (u32, u32, u32, Option<u32>);

/// Each edge of the die has two SPRAMs. These are their ports, from bit 0, as IceStorm documents them.
const PORTS: [(&str, [&[Run]; 2]); 9] = [
    (
        "ADDRESS",
        [
            &[(2, 0, 8, Some(1)), (2, 0, 6, Some(0))],
            &[(2, 6, 2, Some(0)), (3, 0, 8, Some(3)), (3, 0, 4, Some(1))],
        ],
    ),
    (
        "DATAIN",
        [&[(1, 0, 8, Some(3)), (1, 0, 8, Some(1))], &[(1, 0, 8, Some(0)), (2, 0, 8, Some(3))]],
    ),
    ("DATAOUT", [&[(1, 0, 8, None), (2, 0, 8, None)], &[(3, 0, 8, None), (4, 0, 8, None)]]),
    ("MASKWREN", [&[(3, 0, 4, Some(0))], &[(3, 4, 4, Some(0))]]),
    ("WREN", [&[(3, 4, 1, Some(1))], &[(3, 5, 1, Some(1))]]),
    ("CHIPSELECT", [&[(3, 6, 1, Some(1))], &[(3, 7, 1, Some(1))]]),
    ("STANDBY", [&[(4, 0, 1, Some(3))], &[(4, 1, 1, Some(3))]]),
    ("SLEEP", [&[(4, 2, 1, Some(3))], &[(4, 3, 1, Some(3))]]),
    ("POWEROFF", [&[(4, 4, 1, Some(3))], &[(4, 5, 1, Some(3))]]),
];
const EDGES: [u32; 2] = [0, 25];

/// `verilog` with an `SB_SPRAM256KA` for each that has a clock. It must have its comments, which
/// list the places that each net reaches, and is returned without them.
pub(crate) fn with_sprams(verilog: &str) -> String {
    let (mut nets, mut net, mut text) = (HashMap::new(), "", String::new());
    for line in verilog.lines() {
        if let Some(place) = line.strip_prefix("// ") {
            nets.insert(place, net);
        } else {
            net = line.split([' ', ';']).nth(1).unwrap_or_default();
            text.extend([line, "\n"]);
        }
    }
    let places = EDGES.into_iter().flat_map(|x| [(x, 0), (x, 1)]);
    let cells: String = places.filter_map(|(x, which)| instance(&nets, x, which)).collect();
    text.replacen("endmodule", &(cells + "endmodule"), 1)
}

fn instance(nets: &HashMap<&str, &str>, x: u32, which: usize) -> Option<String> {
    let net_at = |y: u32, wire: &str| nets.get(format!("({x}, {y}, '{wire}')").as_str()).copied();
    let (name, clock) = (format!("spram_{x}_{which}"), net_at(1 + which as u32, "clk")?);
    let (mut spares, mut ports) = (String::new(), String::new());
    for (port, runs) in PORTS {
        let cells = runs[which].iter().flat_map(|&(y, first, count, input)| {
            (first..first + count).map(move |cell| (y, cell, input))
        });
        let bit = |(y, cell, input): (u32, u32, Option<u32>)| match input {
            // An input with no wire is low.
            Some(input) => {
                net_at(y, &format!("lutff_{cell}/in_{input}")).unwrap_or("1'b0").to_owned()
            }
            None => net_at(y, &format!("slf_op_{cell}")).map(str::to_owned).unwrap_or_else(|| {
                let spare = format!("{name}_spare_{y}_{cell}");
                spares += &format!("wire {spare};\n");
                spare
            }),
        };
        ports += &format!(", .{port}({{{}}})", cells.rev().map(bit).collect::<Vec<_>>().join(", "));
    }
    Some(format!("{spares}SB_SPRAM256KA {name} (.CLOCK({clock}){ports});\n"))
}
