//! Typst's package `finite`: a call of `automaton` with a table of moves, or `state`, `transition` and `loop` on a
//! canvas. As in the package, the first state of a table starts and the last is final, unless others are named.

mod values;

use super::figure::{Arrow, Doubt, Figure, Heads, NodeId, Outline, left_out};
use super::scanner::Scanner;
use crate::document::{Markup, Text};
use crate::notation::draft::{Medium, Source};
use crate::notation::{Diagnostic, Span};
use rustc_hash::FxHashMap;
use values::{Form, Value};

pub const MEDIUM: Medium = Medium {
    source: Source::Written,
    start_hint: "add `initial: \"q0\"`",
    final_hint: "add `final: (\"q2\",)`",
    ..Medium::TYPED
};

const HINT: &str = "write the moves out, as in `#automaton((q0: (q1: \"a\"), q1: (q1: \"a, b\")))`";
/// The settings by which a state may stand out.
const LOOKS: [&str; 2] = ["fill", "stroke"];
/// The unit of a canvas is a centimetre.
const PIXELS_IN_A_UNIT: f32 = 50.0;

struct Canvas<'a> {
    figure: Figure,
    /// What `let` has named so far.
    bindings: FxHashMap<&'a str, Value<'a>>,
}

pub fn figure(source: &Text) -> Result<Figure, Diagnostic> {
    let mut canvas = Canvas { figure: Figure::new(Markup::Typst), bindings: FxHashMap::default() };
    let mut scanner = Scanner::new(source);
    let mut has_table = false;
    while !scanner.is_done() {
        let word = scanner.take_while(values::is_in_name);
        match (word.rest().rsplit('.').next().unwrap_or_default(), scanner.peek()) {
            ("let", _) => canvas.bind(&mut scanner)?,
            ("for" | "while" | "if", _) => {
                return Err(word.fault("a drawing that is computed cannot be read").hint(HINT));
            }
            ("automaton", Some('(')) if has_table => return Err(word.fault("this is a second automaton").hint(HINT)),
            ("automaton", Some('(')) => {
                has_table = true;
                canvas.automaton(&values::atom(&mut scanner)?)?;
            }
            ("state", Some('(')) => canvas.state(&values::atom(&mut scanner)?)?,
            ("transition" | "loop", Some('(')) => canvas.transition(&values::atom(&mut scanner)?)?,
            ("line" | "bezier" | "bezier-through" | "arc" | "circle" | "content", Some('(')) => {
                canvas.shape(word, &values::atom(&mut scanner)?);
            }
            ("transitions", Some('(')) => return Err(word.unreadable(HINT)),
            // A name within a string or a formula is no call.
            ("", Some('"' | '$')) => {
                values::atom(&mut scanner)?;
            }
            ("", _) if word.is_done() => {
                scanner.take_character();
            }
            _ => {}
        }
        values::skip_comments(&mut scanner);
    }
    Ok(canvas.figure)
}

fn by_key<'a, 'v>(dictionary: Option<&'v Value<'a>>) -> FxHashMap<&'a str, &'v Value<'a>> {
    let items = dictionary.map_or(&[][..], Value::items);
    items.iter().filter_map(|item| Some((item.key?.rest(), &item.value))).collect()
}

/// A value, or the items of an array.
fn listed<'a, 'v>(value: &'v Value<'a>) -> Vec<&'v Value<'a>> {
    if matches!(value.form, Form::Items(_)) { value.positional().collect() } else { vec![value] }
}

/// The text of a label, which may come with settings of its own.
fn label_of<'a, 'v>(label: &'v Value<'a>) -> Option<&'v Value<'a>> {
    if label.is("auto") {
        return None;
    }
    if label.items().first().is_some_and(|item| item.key.is_some()) { label.get("text") } else { Some(label) }
}

fn point(value: &Value) -> Option<(f32, f32)> {
    let [x, y] = value.positional().collect::<Vec<_>>()[..] else { return None };
    let number = |value: &Value| value.whole.rest().parse::<f32>().ok().map(|number| number * PIXELS_IN_A_UNIT);
    Some((number(x)?, -number(y)?))
}

impl<'a> Canvas<'a> {
    /// Reads what follows `let`, and keeps the value if it is a literal.
    fn bind(&mut self, scanner: &mut Scanner<'a>) -> Result<(), Diagnostic> {
        scanner.skip_space();
        let name = scanner.take_while(values::is_in_name).rest();
        let is_value = scanner.eat_after_space("=");
        scanner.skip_space();
        if is_value && (scanner.rest().starts_with(['(', '"', '$', '[']) || scanner.rest().starts_with("sym.")) {
            self.bindings.insert(name, values::atom(scanner)?);
        } else if !is_value {
            // A function draws nothing until it is called.
            while scanner.peek().is_some_and(|sign| sign != '\n') {
                values::atom(scanner)?;
            }
        }
        Ok(())
    }

    fn resolved<'v>(&'v self, value: &'v Value<'a>) -> &'v Value<'a> {
        if matches!(value.form, Form::Word) { self.bindings.get(value.whole.rest()).unwrap_or(value) } else { value }
    }

    fn shown(&self, value: &Value<'a>) -> Result<Text, Diagnostic> {
        self.resolved(value).shown().ok_or_else(|| value.whole.unreadable("write a label as a string or a formula"))
    }

    fn node(&mut self, name: Scanner) -> Result<NodeId, Diagnostic> {
        let is_new = self.figure.find(name.rest()).is_none();
        let id = self.figure.named(name.to_text())?;
        if is_new {
            self.figure.node(id).label = values::as_markup(name);
            self.figure.node(id).outline = Outline::State;
        }
        Ok(id)
    }

    /// The states that a string or an array of strings names, or the default if none is given.
    fn known_or(&self, names: Option<&Value<'a>>, default: NodeId) -> Result<Vec<NodeId>, Diagnostic> {
        let Some(names) = names else { return Ok(vec![default]) };
        let names = listed(self.resolved(names));
        names.into_iter().filter(|name| !name.is("none")).map(|name| self.find(name)).collect()
    }

    fn find(&self, name: &Value<'a>) -> Result<NodeId, Diagnostic> {
        let Form::String(name) = name.form else {
            return Err(name.whole.unreadable("name a state by a string, such as \"q0\""));
        };
        self.figure.find(name.rest()).ok_or_else(|| name.fault("there is no such state").hint(HINT))
    }

    /// `automaton((q0: (q1: "a")))`. The table may also stand under `transitions`, beside the start and final states.
    fn automaton(&mut self, call: &Value<'a>) -> Result<(), Diagnostic> {
        let spec = call.positional().next().ok_or_else(|| call.whole.unreadable(HINT))?;
        let spec = self.resolved(spec).clone();
        let wrapped = spec.get("transitions");
        let table = self.resolved(wrapped.unwrap_or(&spec)).clone();
        let mut rows = Vec::new();
        for item in table.items() {
            rows.push(self.node(item.key.ok_or_else(|| item.value.whole.unreadable(HINT))?)?);
        }
        let (Some(&first), Some(&last)) = (rows.first(), rows.last()) else { return Err(table.whole.unreadable(HINT)) };

        let labels = call.get("labels").map(|value| self.resolved(value).clone());
        let styles = call.get("style").map(|value| self.resolved(value).clone());
        let labels = by_key(labels.as_ref());
        let styles = by_key(styles.as_ref());
        let label = |name: &str| {
            let styled = styles.get(name).and_then(|style| style.get("label")).and_then(label_of);
            styled.or_else(|| label_of(labels.get(name)?))
        };
        for (item, &from) in table.items().iter().zip(&rows) {
            if !matches!(item.value.form, Form::Items(_)) && !item.value.is("none") {
                return Err(item.value.whole.unreadable(HINT));
            }
            for target in item.value.items() {
                let name = target.key.ok_or_else(|| target.value.whole.unreadable(HINT))?;
                let to = self.node(name)?;
                let own = label(&format!("{}-{}", self.figure.node(from).id, name.rest()));
                self.connect(from, to, own.unwrap_or(&target.value), name.span().to(target.value.whole.span()))?;
            }
        }

        let setting = |key| wrapped.and(spec.get(key)).or(call.get(key)).filter(|value| !value.is("auto"));
        for id in self.known_or(setting("initial"), first)? {
            self.figure.node(id).is_start = true;
        }
        for id in self.known_or(setting("final"), last)? {
            self.figure.node(id).is_final = true;
        }
        let points = by_key(call.get("layout"));
        for id in self.figure.ids() {
            let name = self.figure.node(id).id.clone();
            self.figure.node(id).point = points.get(name.as_str()).and_then(|value| point(value));
            self.dress(id, styles.get(name.as_str()).copied(), label(&name))?;
        }
        Ok(())
    }

    fn dress(&mut self, id: NodeId, settings: Option<&Value<'a>>, label: Option<&Value<'a>>) -> Result<(), Diagnostic> {
        if let Some(shown) = label.and_then(|label| self.shown(label).ok()) {
            self.figure.count_labels(shown.len(), shown.whole_span())?;
            self.figure.node(id).label = shown;
        }
        let is_on = |key| settings?.get(key).map(|value| !value.is("false") && !value.is("none"));
        let look =
            LOOKS.map(|key| settings.and_then(|all| all.get(key)).map_or("", |value| value.whole.rest())).concat();
        self.figure.count_labels(look.len(), settings.map_or(Span::default(), |all| all.whole.span()))?;
        let node = self.figure.node(id);
        node.look = look;
        node.is_start = is_on("initial").unwrap_or(node.is_start);
        node.is_final = is_on("final").unwrap_or(node.is_final);
        Ok(())
    }

    fn connect(&mut self, from: NodeId, to: NodeId, label: &Value<'a>, span: Span) -> Result<(), Diagnostic> {
        let labels = listed(label).into_iter().map(|part| self.shown(part)).collect::<Result<_, _>>()?;
        self.figure.connect(Arrow { from, to, labels, span }, Heads::Forwards)
    }

    /// What is drawn by hand beside the states. With an arrowhead it is a move or a mark, which no verdict can do
    /// without.
    fn shape(&mut self, name: Scanner, call: &Value<'a>) {
        let message = format!("this `{}` is drawn by hand, and was left out", name.rest());
        let said = left_out(message, name.span().to(call.whole.span())).hint("use `state`, `transition` and `loop`");
        self.figure.doubts.push(if call.get("mark").is_some() { Doubt::MayMatter(said) } else { Doubt::MayMend(said) });
    }

    /// `state((0, 0), "q0", initial: true)`.
    fn state(&mut self, call: &Value<'a>) -> Result<(), Diagnostic> {
        let [place, Value { form: Form::String(name), .. }] = call.positional().collect::<Vec<_>>()[..] else {
            return Err(call.whole.unreadable("write `state((0, 0), \"q0\")`"));
        };
        let id = self.node(*name)?;
        self.figure.node(id).point = point(place);
        self.dress(id, Some(call), call.get("label").and_then(label_of))
    }

    /// `transition("q0", "q1", label: "a")`, or `loop("q0", label: "a")`.
    fn transition(&mut self, call: &Value<'a>) -> Result<(), Diagnostic> {
        let ends: Vec<NodeId> = call.positional().map(|name| self.find(name)).collect::<Result<_, _>>()?;
        let (&[from, to] | &[from @ to]) = &ends[..] else {
            return Err(call.whole.unreadable("write `transition(\"q0\", \"q1\", label: \"a\")`"));
        };
        let nothing = Value { form: Form::Items(Vec::new()), whole: call.whole };
        let label = call.get("label").and_then(label_of).or(call.get("inputs")).unwrap_or(&nothing);
        self.connect(from, to, label, call.whole.span())
    }
}
