//! `glowcast list`.

use anyhow::Result;
use glowcast_bsp::Board;
use glowcast_spec::Design;

use crate::console::{columns, deliver};
use crate::label::STORE;

/// List the designs, cores and boards
#[derive(clap::Args)]
pub(crate) struct List;

impl List {
    pub(crate) fn run(&self) -> Result<()> {
        let [mut designs, mut cores] = [Vec::new(), Vec::new()];
        macro_rules! add {
            ($name:ident, $design:ty) => {
                let list = if <$design>::IS_CORE { &mut cores } else { &mut designs };
                // One for a common part is an option of another.
                let row = (<$design>::NAME.to_owned(), <$design>::SUMMARY.to_owned());
                list.extend(<$design>::PART.is_none().then_some(row));
            };
        }
        glowcast_spec::for_each_design!(add);
        designs.push((STORE.0.to_owned(), format!("{} (`sim` only)", STORE.1)));
        let boards = Board::all().map(|board| (board.to_string(), board.summary())).collect();
        let lists = [("Designs", designs), ("Cores", cores), ("Boards", boards)];
        deliver(
            lists
                .map(|(heading, rows)| format!("{heading}:\n{}", columns(&rows)))
                .concat()
                .as_bytes(),
        )
    }
}
