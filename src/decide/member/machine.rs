//! Runs a Turing machine, and proves that it never halts where it repeats a configuration, or repeats one shifted
//! along a tape, as it does when it runs off over blanks.
//!
//! While there is only one move, the run keeps a single earlier configuration, which it renews at each power of two
//! (Brent's method). So a loop is found within a few times its length, in no more memory than the tapes take. At the
//! first choice the run starts again as a breadth-first search that keeps every configuration.

pub use super::tape::Strip;
use crate::model::machine::{Action, Direction, Halt, Move, Tape};
use crate::model::{Budget, Cell, Exhausted, Interner, Machine, State, Symbol, Work, graph};

/// Most runs end before this step, and so need no configuration kept to look for a repeat.
const FIRST_LANDMARK: usize = 16;
/// Setting up a run allocates its tapes and writes each letter of the input.
const WORK_OF_A_START: usize = 256;
const WORK_OF_A_LETTER: usize = 8;
/// A copy of a tape is allocated and hashed, beside the work of its cells.
const WORK_OF_A_TAPE: usize = 32;
/// A machine that branches keeps its configurations, and gets this much work for each of its steps.
const BRANCHING_WORK: u64 = 64;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub state: State,
    pub tapes: Vec<Strip>,
}

impl Configuration {
    /// How many cells of the input lie under the first head or before it.
    fn reach(&self) -> usize {
        usize::try_from(self.tapes[0].head + 1).unwrap_or(0)
    }

    /// The work of keeping a copy.
    fn bulk(&self) -> usize {
        self.tapes.iter().map(|tape| WORK_OF_A_TAPE + tape.written().count()).sum()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Accepts,
    /// Halts without accepting, on every branch.
    Rejects,
    /// Never accepts, and provably does not halt on some branch.
    Loops,
    /// Was still running when the steps ran out.
    Stopped,
}

pub struct Run {
    pub end: End,
    /// Where the accepting branch, or the last one looked at, ended.
    pub last: Configuration,
    /// Some head went further than one cell beyond the input.
    pub left_input: bool,
    /// How many letters of the input the run depends on.
    pub read: usize,
    /// The steps taken, or for a machine that branched, the like share of its limit.
    pub steps: usize,
    /// What it spent.
    pub work: u64,
    /// For a machine that branched, the configurations that led to `last`.
    branch: Vec<Configuration>,
}

impl Run {
    fn new(end: End, last: Configuration, read: usize) -> Run {
        Run { end, last, left_input: false, read, steps: 0, work: 0, branch: Vec::new() }
    }

    pub fn met_a_choice(&self) -> bool {
        !self.branch.is_empty()
    }

    pub fn accepts(&self) -> Work<bool> {
        if self.end == End::Stopped { Err(Exhausted) } else { Ok(self.end == End::Accepts) }
    }
}

/// Why a run stopped following single moves.
#[derive(PartialEq)]
enum Straight {
    /// It halted, was seen to loop, or used up its steps.
    Ended,
    MetAChoice,
}

/// A move, after its number in the machine.
type Numbered<'a> = (usize, &'a Move);

pub struct Runner<'a> {
    machine: &'a Machine,
    /// By state, sorted by what the first tape reads.
    leaving: Vec<Vec<Numbered<'a>>>,
    steps: usize,
}

/// An earlier configuration, and how far each head has strayed since.
struct Landmark {
    configuration: Configuration,
    visited: Vec<(i64, i64)>,
}

impl Landmark {
    fn new(at: &Configuration) -> Landmark {
        Landmark { configuration: at.clone(), visited: at.tapes.iter().map(|tape| (tape.head, tape.head)).collect() }
    }

    fn has_a_head_shifted(&self, at: &Configuration) -> bool {
        self.configuration.tapes.iter().zip(&at.tapes).any(|(then, now)| then.head != now.head)
    }
}

impl<'a> Runner<'a> {
    pub fn new(machine: &'a Machine, steps: usize) -> Self {
        let mut leaving = vec![Vec::new(); machine.states.count()];
        let halts = |state: State| machine.states.accepts(state) || machine.rejecting.contains(&state);
        for (index, step) in machine.moves.iter().enumerate().filter(|(_, step)| !halts(step.from)) {
            leaving[step.from.index()].push((index, step));
        }
        for moves in &mut leaving {
            moves.sort_by_key(|(_, step): &Numbered| step.actions[0].read);
            moves.dedup_by_key(|(_, step)| *step);
        }
        Runner { machine, leaving, steps }
    }

    /// Whether the machine has a cell for each of the first `size` symbols.
    pub fn knows(&self, size: usize) -> bool {
        size <= self.machine.inputs
    }

    /// `None` if the word has a symbol that the machine does not know.
    pub fn initial(&self, word: &[Symbol]) -> Option<Configuration> {
        let state = self.machine.states.starts[0];
        let mut tapes = vec![Strip::default(); self.machine.tapes];
        for (position, &symbol) in word.iter().enumerate() {
            tapes[0].write(position as i64, self.machine.cell(symbol)?);
        }
        if let Some((left, right)) = self.machine.markers {
            tapes[0].write(-1, left);
            tapes[0].write(word.len() as i64, right);
            // A machine whose start state expects the left marker starts on it.
            if self.leaving[state.index()].iter().any(|(_, step)| step.actions[0].read == left) {
                tapes[0].head = -1;
            }
        }
        Some(Configuration { state, tapes })
    }

    fn applicable(&self, at: &Configuration) -> impl Iterator<Item = Numbered<'a>> {
        let moves = &self.leaving[at.state.index()];
        let read = at.tapes[0].at(at.tapes[0].head);
        let same_first = moves[moves.partition_point(|(_, step)| step.actions[0].read < read)..].iter().copied();
        let reads = |(_, step): &Numbered| {
            step.actions.iter().zip(&at.tapes).skip(1).all(|(action, tape)| tape.at(tape.head) == action.read)
        };
        same_first.take_while(move |(_, step)| step.actions[0].read == read).filter(reads)
    }

    /// Makes the move, and returns the work that it took.
    fn apply(&self, step: &Move, at: &mut Configuration) -> usize {
        at.state = step.to;
        let first_cell = if self.machine.markers.is_some() { -1 } else { 0 };
        let is_one_way = self.machine.tape == Tape::OneWay;
        let act = |(action, tape): (&Action, &mut Strip)| {
            let added = tape.write(tape.head, action.write);
            tape.head += match action.direction {
                Direction::Left if is_one_way && tape.head == first_cell => 0,
                Direction::Left => -1,
                Direction::Stay => 0,
                Direction::Right => 1,
            };
            1 + added
        };
        step.actions.iter().zip(&mut at.tapes).map(act).sum()
    }

    fn is_outside(at: &Configuration, length: usize) -> bool {
        at.tapes.iter().any(|tape| tape.head < -1 || tape.head > length as i64)
    }

    fn falls_off(&self, at: &Configuration, length: usize) -> bool {
        self.machine.tape == Tape::Bounded && Runner::is_outside(at, length)
    }

    pub fn successors(&self, at: &Configuration, length: usize) -> Vec<Configuration> {
        let follow = |(_, step)| {
            let mut next = at.clone();
            self.apply(step, &mut next);
            next
        };
        if self.falls_off(at, length) { Vec::new() } else { self.applicable(at).map(follow).collect() }
    }

    /// Whether a configuration with no successor accepts.
    pub fn accepts_halted(&self, at: &Configuration, length: usize) -> bool {
        let by_halting = self.machine.accept == Halt::Halting && !self.machine.rejecting.contains(&at.state);
        self.machine.states.accepts(at.state) || (by_halting && !self.falls_off(at, length))
    }

    pub fn run(&self, word: &[Symbol], budget: &mut Budget) -> Run {
        self.run_noting(word, budget, |_| {})
    }

    /// Runs, and passes on the number of each move that is made.
    pub fn run_noting(&self, word: &[Symbol], budget: &mut Budget, mut note: impl FnMut(usize)) -> Run {
        let Some(start) = self.initial(word) else {
            let tapes = vec![Strip::default(); self.machine.tapes];
            return Run::new(End::Rejects, Configuration { state: self.machine.states.starts[0], tapes }, word.len());
        };
        let before = budget.left();
        let read = start.reach();
        let mut run = Run::new(End::Stopped, start, read);
        if budget.spend(WORK_OF_A_START + WORK_OF_A_LETTER * word.len()).is_ok()
            && self.run_straight(&mut run, word.len(), budget, &mut note) == Ok(Straight::MetAChoice)
        {
            run.last = self.initial(word).unwrap_or(run.last);
            let branch = |budget: &mut Budget| self.run_branching(&mut run, word.len(), budget, &mut note);
            // If the loan runs out, the run's end stays `Stopped`.
            _ = budget.lend_times(self.steps, BRANCHING_WORK, branch);
            run.steps = ((before - budget.left()) / BRANCHING_WORK) as usize;
        }
        run.read = run.read.min(word.len());
        run.work = before - budget.left();
        run
    }

    /// Follows the only move there is, for as long as there is no choice.
    fn run_straight(
        &self,
        run: &mut Run,
        length: usize,
        budget: &mut Budget,
        note: &mut impl FnMut(usize),
    ) -> Work<Straight> {
        let mut landmark: Option<Landmark> = None;
        for taken in 0..=self.steps {
            let at = &mut run.last;
            let mut moves = self.applicable(at);
            let step = if self.falls_off(at, length) { None } else { moves.next() };
            let other = moves.next();
            drop(moves);
            let Some((number, step)) = step else {
                run.end = if self.accepts_halted(at, length) { End::Accepts } else { End::Rejects };
                break;
            };
            if other.is_some() {
                return Ok(Straight::MetAChoice);
            }
            if taken >= FIRST_LANDMARK && taken.is_power_of_two() {
                landmark = Some(Landmark::new(at));
            }
            // A last move may leave the input, since nothing is done there.
            run.left_input |= Runner::is_outside(at, length);
            let mut work = self.apply(step, at);
            note(number);
            run.steps += 1;
            run.read = run.read.max(at.reach());
            if let Some(landmark) = &mut landmark
                && self.returns_to(landmark, at, &mut work)
            {
                run.end = End::Loops;
                // A head that has shifted goes on shifting.
                if landmark.has_a_head_shifted(at) {
                    run.left_input = true;
                    run.read = length;
                }
                break;
            }
            budget.spend(work)?;
        }
        Ok(Straight::Ended)
    }

    /// Notes where the heads are, and tells whether the run will repeat for ever what it did since the landmark.
    fn returns_to(&self, landmark: &mut Landmark, at: &Configuration, work: &mut usize) -> bool {
        for (range, tape) in landmark.visited.iter_mut().zip(&at.tapes) {
            *range = (range.0.min(tape.head), range.1.max(tape.head));
        }
        let mut tapes = at.tapes.iter().zip(&landmark.configuration.tapes).zip(&landmark.visited);
        at.state == landmark.configuration.state
            && tapes.all(|((now, then), &visited)| {
                let may_shift = match self.machine.tape {
                    Tape::TwoWay => true,
                    Tape::OneWay => now.head > then.head && visited.0 > 0,
                    Tape::Bounded => false,
                };
                (may_shift || now.head == then.head) && now.repeats(then, visited, work)
            })
    }

    /// Searches all branches breadth first, until one accepts or every configuration has been seen.
    fn run_branching(
        &self,
        run: &mut Run,
        length: usize,
        budget: &mut Budget,
        note: &mut impl FnMut(usize),
    ) -> Work<()> {
        let mut seen = Interner::default();
        let mut parents = vec![0];
        let mut edges = Vec::<Vec<usize>>::new();
        seen.intern(run.last.clone());
        let mut last = 0;
        while let Some(at) = seen.get(edges.len()) {
            last = edges.len();
            run.read = run.read.max(at.reach());
            for (number, _) in self.applicable(at) {
                note(number);
            }
            let successors = self.successors(at, length);
            run.left_input |= !successors.is_empty() && Runner::is_outside(at, length);
            if successors.is_empty() && self.accepts_halted(at, length) {
                run.end = End::Accepts;
                break;
            }
            budget.spend(successors.len() * at.bulk())?;
            edges.push(successors.into_iter().map(|next| seen.intern(next)).collect());
            parents.resize(seen.len(), last);
        }
        if run.end != End::Accepts {
            run.end = if graph::cyclic(&edges).contains(&true) { End::Loops } else { End::Rejects };
        }
        run.branch = graph::path_to_root(&parents, last).map(|entry| seen[entry].clone()).collect();
        run.branch.reverse();
        run.last = seen[last].clone();
        Ok(())
    }

    /// The first output other than `usual` that some accepting run leaves.
    pub fn other_output(&self, word: &[Symbol], tape: usize, usual: &str, budget: &mut Budget) -> Work<Option<String>> {
        let mut seen = Interner::default();
        let mut explored = 0;
        if let Some(start) = self.initial(word) {
            seen.intern(start);
        }
        while let Some(at) = seen.get(explored) {
            let successors = self.successors(at, word.len());
            if successors.is_empty() && self.accepts_halted(at, word.len()) && self.output(at, tape) != usual {
                return Ok(Some(self.output(at, tape)));
            }
            budget.spend(successors.len() * at.bulk())?;
            for next in successors {
                seen.intern(next);
            }
            explored += 1;
        }
        Ok(None)
    }

    /// The first `most` configurations of a run.
    pub fn trace(&self, word: &[Symbol], run: &Run, most: usize) -> Vec<Configuration> {
        if run.met_a_choice() {
            return run.branch.iter().take(most).cloned().collect();
        }
        std::iter::successors(self.initial(word), |at| self.successors(at, word.len()).into_iter().next())
            .take(most)
            .collect()
    }

    /// What a tape holds between its outermost non-blanks, without end markers, its symbols' names run together.
    pub fn output(&self, at: &Configuration, tape: usize) -> String {
        let Some(tape) = at.tapes.get(tape) else { return String::new() };
        let is_marker = |cell: Cell| self.machine.markers.is_some_and(|(left, right)| cell == left || cell == right);
        let cells: Vec<Cell> =
            tape.written().map(|position| tape.at(position)).filter(|&cell| !is_marker(cell)).collect();
        let first = cells.iter().position(|&cell| cell != Machine::BLANK).unwrap_or(0);
        let end = cells.iter().rposition(|&cell| cell != Machine::BLANK).map_or(0, |last| last + 1);
        cells[first..end].iter().map(|cell| self.machine.cells[cell.index()].as_str()).collect()
    }
}
