//! CYK tables, in whichever layout fits the student's table best.

use crate::exercise::{Exercise, Feedback, Refusal, Setup, WORD, refuse};
use crate::grade::marking::{Marking, conclude, source};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Solution, Type};
use crate::model::{Alphabet, Cfg, Item, Model, Rule, Symbol, Word};
use crate::notation::Diagnostic;
use crate::notation::worked::cyk::{self, Cell, Triangle};
use crate::notation::worked::{grid, set_of};

pub const TYPE: Type = Type { name: "cyk", keys: &[&WORD], build };

/// A longer word's table is no exercise for a person.
const LONGEST_WORD: usize = 40;

/// `table[row][start]` holds the variables that derive the `row + 1` symbols from `start` on.
type Table = Vec<Vec<Cell>>;

struct Cyk {
    cfg: Cfg,
    word: Word,
    truth: Table,
}

fn build(setup: &mut Setup) -> Built {
    let cfg = setup.given_as("a grammar in Chomsky normal form", |given| {
        let Model::Cfg(cfg) = &given.model else { return None };
        if cfg.rule_outside_form(Rule::is_chomsky).is_none() { Some(cfg.clone()) } else { None }
    })?;
    let word = setup.word()?;
    if !(1..=LONGEST_WORD).contains(&word.len()) {
        return refuse("word", format!("a CYK table needs a word of 1 to {LONGEST_WORD} symbols"), "choose another");
    }
    Ok(Box::new(Cyk { truth: table(&cfg, &word), cfg, word }))
}

/// What belongs in a cell, given the shorter cells of `table`.
fn implied(cfg: &Cfg, word: &[Symbol], table: &[Vec<Cell>], row: usize, start: usize) -> Cell {
    let applies = |body: &[Item]| match *body {
        [Item::Terminal(symbol)] => row == 0 && word[start] == symbol,
        [Item::Variable(left), Item::Variable(right)] => (0..row).any(|split| {
            table[split][start].contains(&left) && table[row - split - 1][start + split + 1].contains(&right)
        }),
        _ => false,
    };
    cfg.rules.iter().filter(|rule| applies(&rule.body)).map(|rule| rule.head).collect()
}

pub fn table(cfg: &Cfg, word: &[Symbol]) -> Table {
    let mut table = Table::new();
    for row in 0..word.len() {
        table.push((0..word.len() - row).map(|start| implied(cfg, word, &table, row, start)).collect());
    }
    table
}

pub fn written(cell: &Cell, cfg: &Cfg) -> String {
    set_of(cell.iter().map(|&variable| cfg.name(variable)))
}

fn cells_of(triangle: &Triangle) -> Table {
    triangle.cells.iter().map(|row| row.iter().map(|cell| cell.value.clone()).collect()).collect()
}

impl Cyk {
    /// Of the layouts that fit the file, the one with the fewest wrong cells.
    fn likeliest<'t>(&self, triangles: &'t [Triangle]) -> &'t Triangle {
        let wrong_cells = |triangle: &&Triangle| {
            let pairs = triangle.cells.iter().flatten().zip(self.truth.iter().flatten());
            pairs.filter(|(own, right)| own.value != **right).count()
        };
        triangles.iter().min_by_key(wrong_cells).expect("the reader gives at least one")
    }

    /// The table with the whole word's cell on top, and the word under it.
    fn written(&self, table: &Table, alphabet: &Alphabet) -> String {
        let row = |cells: &Vec<Cell>| cells.iter().map(|cell| written(cell, &self.cfg)).collect();
        let mut rows: Vec<Vec<String>> = table.iter().rev().map(row).collect();
        rows.push(self.word.iter().map(|&symbol| alphabet.name(symbol).to_owned()).collect());
        grid(&rows)
    }

    fn mark(&self, triangles: &[Triangle], alphabet: &Alphabet) -> Marking {
        let triangle = self.likeliest(triangles);
        let own = cells_of(triangle);
        let mut marking = Marking::of("cells");
        let mut carried = 0;
        for (row, cells) in own.iter().enumerate() {
            for (start, cell) in cells.iter().enumerate() {
                let right = &self.truth[row][start];
                if cell != right && *cell != implied(&self.cfg, &self.word, &own, row, start) {
                    let span = triangle.cells[row][start].span;
                    // A cell that the student left out has no place in the file.
                    let span = if span.end > 0 { Some(span) } else { None };
                    marking.count(Some(self.fault(cell, row, start, alphabet).at(span)));
                } else if !cell.is_empty() {
                    // An empty cell earns nothing, or a blank table would do well.
                    marking.count(None);
                    carried += usize::from(cell != right);
                }
            }
        }
        marking.carry(carried, "cell");
        if marking.is_wrong() {
            marking.notes.push(Diagnostic::note(format!("the table was read with {}", triangle.layout)));
        }
        marking
    }

    fn fault(&self, cell: &Cell, row: usize, start: usize, alphabet: &Alphabet) -> Diagnostic {
        let right = &self.truth[row][start];
        let fault = if cell.is_subset(right) { "lacks a variable" } else { "has a variable that does not derive it" };
        let part = alphabet.show(&self.word[start..=start + row]);
        let message = format!("the cell for {part} (symbols {} to {}) {fault}", start + 1, start + row + 1);
        Diagnostic::error(message).hint(format!("it should be {}", written(right, &self.cfg)))
    }
}

impl Marker for Cyk {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        let read = cyk::read(source(exercise, text), &self.cfg, &self.word);
        conclude(
            exercise,
            text,
            read,
            |triangles, alphabet| self.mark(triangles, alphabet),
            |triangles, alphabet| self.written(&cells_of(self.likeliest(triangles)), alphabet),
        )
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        Vec::new()
    }

    fn solve(&self, exercise: &Exercise) -> Solution {
        let is_derived = self.truth[self.word.len() - 1][0].contains(&self.cfg.start);
        let verdict = if is_derived {
            "has the start variable, so the word is"
        } else {
            "lacks the start variable, so the word is not"
        };
        Ok(format!("{}\n// The top cell {verdict} in the language.\n", self.written(&self.truth, &exercise.alphabet)))
    }

    fn example(&self) -> &'static str {
        "{S}\n-    {A, B}\n{A}  {B}     {A}\na    b       a"
    }
}

#[cfg(test)]
mod tests {
    use crate::grade::types::trial::Trial;

    fn trial() -> Trial {
        Trial::of("cyk", "word = 'aabb'", "cfg", "S -> AT | AB\nT -> SB\nA -> a\nB -> b\nC -> a")
    }

    #[test]
    fn a_triangle_may_lie_any_way_and_have_labels() {
        trial().right(&[
            "A,C A,C B B\n- S -\n- T\nS",
            "AC\tAC\tB\tB\n\tS\t\n\tT\nS",
            "A, C; A, C; B; B\n; S;\n; T\nS",
            "\"A,C\",\"A,C\",B,B\n,S,\n,T\nS",
            "length 1: {A,C} {A,C} {B} {B}\nlength 2: ∅ {S} ∅\nlength 3: ∅ {T}\nlength 4: {S}\nS is at the top, so aabb ∈ L.",
            "Length 1:\n{A,C} {A,C} {B} {B}\nLength 2:\n{} {S} {}\nLength 3:\n{} {T}\nLength 4:\n{S}",
            "| | a | a | b | b |\n|---|---|---|---|---|\n| 1 | A, C | A, C | B | B |\n| 2 | | S | | |\n| 3 | | T | | |\n| 4 | S | | | |",
            "4 | S\n3 | - | T\n2 | - | S | -\n1 | A C | A C | B | B\n  | a | a | b | b",
            "{A,C}\n- {A,C}\n- {S} {B}\n{S} {T} - {B}",
            "S -> AT | AB\nT -> SB\nw = aabb\n\n{S}\n-   {T}\n-   {S}  -\n{A,C} {A,C} {B} {B}\na a b b\n=> w ∈ L(G)",
        ]);
    }

    #[test]
    fn a_matrix_may_have_a_corner_and_a_marked_half() {
        trial().right(&[
            "i\\j 1 2 3 4\n1 {A,C} - - {S}\n2 x {A,C} {S} {T}\n3 x x {B} -\n4 x x x {B}",
            "| i/j | 1 | 2 | 3 | 4 |\n|---|---|---|---|---|\n| 1 | A,C | ∅ | ∅ | S |\n| 2 | X | A,C | S | T |\n| 3 | X | X | B | ∅ |\n| 4 | X | X | X | B |",
            "\\begin{tabular}{c|cccc}\n & a & a & b & b \\\\ \\hline\n1 & $\\{A,C\\}$ & $\\emptyset$ & $\\emptyset$ & $\\{S\\}$ \\\\\n2 & $\\times$ & $\\{A,C\\}$ & $\\{S\\}$ & $\\{T\\}$ \\\\\n3 & $\\times$ & $\\times$ & $\\{B\\}$ & $\\emptyset$ \\\\\n4 & $\\times$ & $\\times$ & $\\times$ & $\\{B\\}$\n\\end{tabular}",
            "{A,C} {A,C} {B} {B}\n∅ {S} ∅ *\n∅ {T} * *\n{S} * * *",
        ]);
    }

    #[test]
    fn cells_may_be_listed_under_any_indices() {
        trial()
            .right(&[
                "V[1,1] = {A,C}, V[2,2] = {A,C}, V[3,3] = {B}, V[4,4] = {B}\nV[1,2] = ∅, V[2,3] = {S}, V[3,4] = ∅\nV[2,4] = {T}\nV[1,4] = {S}",
                "X11 = {A,C}  X22 = {A,C}  X33 = {B}  X44 = {B}\nX23 = X22 X33 = {S}\nX24 = {T} (from S B)\nX14 = {S}, so the word is in L",
                "$T_{1,1} = \\{A,C\\}$; $T_{2,1} = \\{A,C\\}$; $T_{3,1} = \\{B\\}$; $T_{4,1} = \\{B\\}$\n\n$T_{2,2} = \\{S\\}$; $T_{2,3} = \\{T\\}$; $T_{1,4} = \\{S\\}$",
                "- (0,1): A, C\n- (1,2): A, C\n- (2,3): B\n- (3,4): B\n- (1,3): S\n- (1,4): T\n- (0,4): S",
                "a: A, C\nb: B\naa: -\nab: S\nbb: -\naab: -\nabb: T\naabb: S",
            ])
            .wrong(&["V[1,1] = {A,C}, V[2,2] = {A,C}, V[3,3] = {B}, V[4,4] = {B}\nV[2,3] = {S}\nV[1,4] = {S}"]);
    }

    #[test]
    fn the_last_table_counts() {
        let right = "{A,C} {A,C} {B} {B}\n- {S} -\n- {T}\n{S}\n";
        let wrong = "{A} {A} {B} {B}\n- {S} -\n- {T}\n{S}\n";
        trial()
            .right(&[&format!("{wrong}\nCorrected:\n{right}")])
            .review(&[&format!("{right}\nOr rather:\n{wrong}")])
            .wrong(&[wrong, "{A,C} {A,C} {B} {B}\n- {S} -"])
            .invalid(&["{A,C} {A,C} {B} {Z}\n- {S} -\n- {T}\n{S}", "I ran out of time."]);
    }
}
