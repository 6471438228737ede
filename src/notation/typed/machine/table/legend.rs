//! Tables with no moves, which explain each state and say in a column such as `Accepting?` what role it has.

use super::Table;
use super::grid::Grid;
use super::header::flag_of;
use crate::notation::keywords::Concept;
use crate::notation::table::is_ruler;
use crate::notation::typed::machine::marks::declarations;
use crate::notation::typed::machine::syntax::Syntax;
use crate::notation::typed::outline::Entry;

impl Syntax<'_> {
    pub(super) fn legend(self, grid: Grid<'_>) -> Option<Table<'_>> {
        let header = grid.cells(0);
        let (corner, titles) = header.split_first()?;
        let roles: Vec<_> = titles.iter().map(|&title| flag_of(title)).collect();
        if !grid.is_fenced() || !corner.meaning().has(Concept::State) || roles.iter().all(Option::is_none) {
            return None;
        }
        let mut table = Table { lines: 1, entries: Vec::new(), remarks: Vec::new() };
        while let Some(line) = grid.row(table.lines) {
            let cells = grid.cells(table.lines);
            table.lines += 1;
            if is_ruler(line) {
                continue;
            }
            let mut lead = self.lead(cells.get(..1)?)?;
            let [state] = lead.names[..] else { return None };
            for (&role, &cell) in roles.iter().zip(&cells[1..]) {
                match role {
                    Some(key) => lead.add_flag(key, cell)?,
                    None => lead.remarks.push(cell),
                }
            }
            let statements = declarations(state, &lead.keys);
            table.entries.extend(statements.into_iter().map(|statement| Entry::new(statement, line.whole())));
            table.remarks.extend(lead.remarks);
        }
        (!table.entries.is_empty()).then_some(table)
    }
}
