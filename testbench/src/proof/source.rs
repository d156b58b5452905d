//! What is done to the text of a harness and of an export before yosys reads it.

/// yosys has no hierarchical names, so `wire [3:0] name = dut.some.signal;` is cut down to its
/// declaration, and the command that joins the two once the design is flat is added to `joins`.
pub(super) fn without_probes(harness: &str, joins: &mut String) -> String {
    let mut cut = |line: &str| {
        let (declaration, path) = line.trim().strip_suffix(';')?.split_once(" = dut.")?;
        let name = declaration.strip_prefix("wire ")?.rsplit(' ').next()?;
        path.chars().all(|c| c.is_ascii_alphanumeric() || "_.".contains(c)).then(|| {
            joins.extend(["connect -nomap -nounset -set ", name, " dut.", path, "; "]);
            format!("{declaration};")
        })
    };
    harness.lines().map(|line| cut(line).unwrap_or_else(|| line.to_owned()) + "\n").collect()
}

/// Drives `clock` with an edge at every step, which makes traces as short as they can be.
pub(super) fn with_regular_clock(harness: &str) -> String {
    let (body, rest) = harness.split_at(harness.rfind("endmodule").unwrap_or(harness.len()));
    format!(
        "{body}reg regular_clock = 0; always @($global_clock) regular_clock <= !regular_clock;\n\
         assign clock = regular_clock; {rest}"
    )
}

/// See [`Proof::one_word_rams`](super::Proof::one_word_rams). A word that is read as it is written
/// reads as anything too, as it may in a block RAM.
pub(super) fn with_one_word_rams(export: &str) -> String {
    let edit = |line: &str| {
        if let Some((kind, _depth)) = line.split_once(" words [") {
            return format!(
                "{kind} word; (* anyseq *) {kind} other; \
                 (* anyconst *) reg [$bits(read_address)-1:0] watched;"
            );
        }
        // A single-port RAM keeps no word at all.
        if line.contains(" bytes [") {
            return "(* anyseq *) wire [7:0] other;".to_owned();
        }
        if line.contains("bytes[address]") {
            return line
                .replace("bytes[address] <= write_data", "")
                .replace("bytes[address]", "other");
        }
        if line.contains("words[") && line.contains("] = ") {
            return String::new();
        }
        let read = "read_address == watched && !(write && write_address == watched) ? word : other";
        line.replace("words[read_address]", read)
            .replace("words[write_address]", "if (write_address == watched) word")
    };
    export.lines().map(|line| edit(line) + "\n").collect()
}

/// The wires that `assign` drives. In a search, an input that is among them stops being one.
pub(super) fn assigned(harness: &str) -> impl Iterator<Item = &str> {
    harness.lines().filter_map(|line| line.trim().strip_prefix("assign ")?.split(' ').next())
}
