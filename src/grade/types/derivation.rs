//! Derivations in grammars of any type, and parse trees.

use crate::decide::Membership;
use crate::decide::member::rewriting;
use crate::decide::trees::{self, parse_trees};
use crate::exercise::{Exercise, Feedback, Key, Refusal, Setup, WORD, refuse};
use crate::grade::marking::{Marking, conclude, source};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Solution, Type, Unsolved};
use crate::model::cfg::{as_form, variables_in};
use crate::model::{Alphabet, Grammar, Item, Model, Word};
use crate::notation::worked::derivation::{self, Form, Wanted, Witness};
use crate::notation::worked::tree::Tree;
use crate::notation::write::Speller;
use crate::notation::{Diagnostic, excerpt};
use schemars::JsonSchema;
use serde::Deserialize;

const REQUIRE: Key<Vec<Order>> =
    Key::new("require", "For a `derivation`, the order of its steps, or that it be a tree.");

pub const TYPE: Type = Type { name: "derivation", keys: &[&WORD, &REQUIRE], build };

/// So many forms are tried as the one that a step has left out.
const MOST_FORMS_BETWEEN: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    Leftmost,
    Rightmost,
    Tree,
    #[serde(skip)]
    Any,
}

struct Derivation {
    grammar: Grammar,
    word: Word,
    order: Order,
}

fn build(setup: &mut Setup) -> Built {
    let order = setup.get(&REQUIRE)?.into_iter().flatten().min().unwrap_or(Order::Any);
    let grammar = setup.given_as("a grammar", |given| {
        let lacks_trees = order == Order::Tree && matches!(given.model, Model::Grammar(_));
        if lacks_trees { None } else { given.model.productions() }
    })?;
    let word = setup.word()?;
    check_derivable(&word, setup)?;
    Ok(Box::new(Derivation { grammar, word, order }))
}

pub fn check_derivable(word: &Word, setup: &Setup) -> Result<(), Refusal> {
    if setup.given()?.subject.test(word) == Membership::No {
        return refuse("word", "the grammar does not derive this word", "no answer could be right");
    }
    Ok(())
}

impl Order {
    /// Whether a rule may be applied at this place of a form.
    pub fn allows(self, grammar: &Grammar, before: &[Item], (place, rule): (usize, usize)) -> bool {
        match self {
            Order::Leftmost => variables_in(&before[..place]).next().is_none(),
            Order::Rightmost => variables_in(&before[place + grammar.productions[rule].left.len()..]).next().is_none(),
            Order::Tree | Order::Any => true,
        }
    }
}

/// Counts the start and each step or inner node.
pub fn check(witness: &Witness, grammar: &Grammar, order: Order, speller: &Speller, marking: &mut Marking) {
    let start = Item::Variable(grammar.start);
    match witness {
        Witness::Steps(forms) => {
            if forms[0].items != [start] {
                let message = format!("a derivation starts from {}", speller.item(start));
                marking.count(Some(Diagnostic::error(message).at(forms[0].span)));
            }
            for (index, pair) in forms.windows(2).enumerate() {
                marking.count(step_fault(index + 1, &pair[0], &pair[1], grammar, order, speller));
            }
        }
        Witness::Tree(tree) => {
            if tree.item != start {
                let message = format!("the root of a parse tree is {}", speller.item(start));
                marking.count(Some(Diagnostic::error(message).at(tree.span)));
            }
            check_nodes(tree, grammar, speller, marking);
        }
    }
}

fn step_fault(
    number: usize,
    before: &Form,
    after: &Form,
    grammar: &Grammar,
    order: Order,
    speller: &Speller,
) -> Option<Diagnostic> {
    let applications = grammar.applications(&before.items, &after.items);
    if applications.iter().any(|&application| order.allows(grammar, &before.items, application)) {
        return None;
    }
    let [from, to] = [before, after].map(|form| excerpt(&speller.form(&form.items)));
    let fault = |reason: &str| Diagnostic::error(format!("step {number}, {from} ⇒ {to}, {reason}")).at(after.span);
    if !applications.is_empty() {
        let end = if order == Order::Leftmost { "leftmost" } else { "rightmost" };
        return Some(fault(&format!("does not replace the {end} variable")));
    }
    let mut next_forms = grammar.steps(&before.items).take(MOST_FORMS_BETWEEN).map(|(_, _, form)| form);
    Some(match next_forms.find(|form| !grammar.applications(form, &after.items).is_empty()) {
        Some(form) => fault("applies two rules at once").hint(format!("{} comes between them", speller.form(&form))),
        None => fault("applies no single rule of the grammar"),
    })
}

fn check_nodes(tree: &Tree, grammar: &Grammar, speller: &Speller, marking: &mut Marking) {
    let mut pending = vec![tree];
    while let Some(Tree { item, children, span }) = pending.pop() {
        let Some(children) = children else { continue };
        let body: Vec<Item> = children.iter().map(|child| child.item).collect();
        let is_rule = grammar.productions.iter().any(|rule| rule.left == [*item] && rule.right == body);
        let fault = || format!("{} is no rule of the grammar", excerpt(&speller.rule(&[*item], &body)));
        marking.count((!is_rule).then(|| Diagnostic::error(fault()).at(*span)));
        pending.extend(children.iter().rev());
    }
}

/// A derivation with a step to a line.
pub fn written_steps(forms: impl Iterator<Item = Vec<Item>>, speller: &Speller) -> String {
    forms.map(|form| speller.form(&form)).collect::<Vec<_>>().join("\n=> ") + "\n"
}

/// A node above its children, in the first kind of brackets that the alphabet lacks.
fn written_node(name: &str, children: &[String], alphabet: &Alphabet) -> String {
    let is_free = |&(open, close): &(char, char)| !alphabet.uses(open) && !alphabet.uses(close);
    let (open, close) = [('[', ']'), ('(', ')')].into_iter().find(is_free).unwrap_or(('{', '}'));
    let children = if children.is_empty() { "ε".to_owned() } else { children.join(" ") };
    format!("{open}{name} {children}{close}")
}

fn written_tree(tree: &trees::Tree, speller: &Speller, alphabet: &Alphabet) -> String {
    let trees::Tree::Node(_, children) = tree else { return speller.item(tree.item()).to_owned() };
    let children: Vec<String> = children.iter().map(|child| written_tree(child, speller, alphabet)).collect();
    written_node(speller.item(tree.item()), &children, alphabet)
}

fn retold_tree(tree: &Tree, speller: &Speller, alphabet: &Alphabet) -> String {
    let Some(children) = &tree.children else { return speller.item(tree.item).to_owned() };
    let children: Vec<String> = children.iter().map(|child| retold_tree(child, speller, alphabet)).collect();
    written_node(speller.item(tree.item), &children, alphabet)
}

/// A derivation or tree as it was read. `names` are those of the variables.
pub fn retold(witness: &Witness, names: &[String], alphabet: &Alphabet) -> String {
    let speller = Speller::new(names, alphabet);
    match witness {
        Witness::Steps(forms) => written_steps(forms.iter().map(|form| form.items.clone()), &speller),
        Witness::Tree(tree) => retold_tree(tree, &speller, alphabet) + "\n",
    }
}

fn mirrored(tree: trees::Tree) -> trees::Tree {
    match tree {
        trees::Tree::Node(variable, children) => {
            trees::Tree::Node(variable, children.into_iter().rev().map(mirrored).collect())
        }
        leaf @ trees::Tree::Leaf(_) => leaf,
    }
}

impl Derivation {
    fn mark(&self, witness: &Witness, alphabet: &Alphabet) -> Marking {
        let speller = Speller::new(&self.grammar.names, alphabet);
        let mut marking = Marking::of("steps");
        check(witness, &self.grammar, self.order, &speller, &mut marking);
        match (witness, self.order) {
            (Witness::Tree(_), Order::Leftmost | Order::Rightmost) => {
                let message = "a derivation is asked for, and a tree does not show the order of its steps";
                marking.charge(Diagnostic::error(message), marking.total);
            }
            (Witness::Steps(_), Order::Tree) => {
                let fault =
                    Diagnostic::error("a parse tree is asked for").hint("write it in brackets, as in [S a [S ε] b]");
                marking.charge(fault, marking.total);
            }
            (Witness::Tree(_), Order::Tree | Order::Any)
            | (Witness::Steps(_), Order::Leftmost | Order::Rightmost | Order::Any) => {}
        }
        let end = witness.end();
        if end.items != as_form(&self.word) {
            let message =
                format!("this ends in {}, not in {}", excerpt(&speller.form(&end.items)), alphabet.show(&self.word));
            // Right steps towards some other word are worth less than half.
            marking.charge(Diagnostic::error(message).at(end.span), marking.total.max(self.word.len()));
        }
        marking
    }
}

impl Marker for Derivation {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        let wanted = match self.order {
            Order::Leftmost | Order::Rightmost => Wanted::Steps,
            Order::Tree => Wanted::Tree,
            Order::Any => Wanted::Either,
        };
        let read = derivation::read(source(exercise, text), &self.grammar, wanted);
        conclude(
            exercise,
            text,
            read,
            |witness, alphabet| self.mark(witness, alphabet),
            |witness, alphabet| retold(witness, &self.grammar.names, alphabet),
        )
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        Vec::new()
    }

    fn solve(&self, exercise: &Exercise) -> Solution {
        let speller = Speller::new(&self.grammar.names, &exercise.alphabet);
        let mut budget = exercise.limits.search();
        let Some(cfg) = self.grammar.to_cfg() else {
            let forms = rewriting::derivation(&self.grammar, &self.word, &mut budget)?.ok_or(Unsolved::NoneFound)?;
            return Ok(written_steps(forms.into_iter(), &speller));
        };
        let tree = parse_trees(&cfg, &self.word, 1, &mut budget)?.pop().ok_or(Unsolved::NoneFound)?;
        Ok(match self.order {
            Order::Leftmost | Order::Any => written_steps(tree.leftmost(), &speller),
            Order::Rightmost => {
                written_steps(mirrored(tree).leftmost().map(|form| form.into_iter().rev().collect()), &speller)
            }
            Order::Tree => written_tree(&tree, &speller, &exercise.alphabet) + "\n",
        })
    }

    fn example(&self) -> &'static str {
        if self.order == Order::Tree { "[S a [T b [T ε]]]" } else { "S => aT => abT => ab" }
    }
}

#[cfg(test)]
mod tests {
    use crate::grade::types::trial::Trial;

    fn nested(require: &str) -> Trial {
        Trial::of("derivation", &format!("word = 'aabb'\nrequire = [{require}]"), "cfg", "S -> aSb | ε")
    }

    #[test]
    fn steps_may_carry_remarks_and_cite_their_rules() {
        nested("").right(&[
            "S => aSb (rule 1) => aaSbb (rule 1) => aabb (rule 2)",
            "S\n=> aSb      S -> aSb\n=> aaSbb    S -> aSb\n=> aabb     S -> ε",
            "S -> aSb   [S -> aSb]\n-> aaSbb by S -> aSb\n-> aabb using S -> ε",
            "S => aSb\nS => aaSbb\nS => aabb",
            "S -> aSb\naSb -> aaSbb\naaSbb -> aabb",
            "1. S\n2. aSb\n3. aaSbb\n4. aabb",
            "Step 1: S\nStep 2: aSb\nStep 3: aaSbb\nStep 4: aabb\nAnswer: aabb",
            "S =>\naSb =>\naaSbb =>\naabb",
            "| Step | Form | Rule |\n|---|---|---|\n| 0 | S | |\n| 1 | aSb | S -> aSb |\n| 2 | aaSbb | S -> aSb |\n| 3 | aabb | S -> ε |",
            "$S \\Rightarrow_{G} aSb \\overset{(1)}{\\Rightarrow}_G aaSbb \\xRightarrow{2} aabb = w$",
            "S ⊢ aSb ⊢ aaSbb ⊢ aabb ∈ L(G)",
        ]);
    }

    #[test]
    fn the_question_and_sentences_around_a_derivation_are_skipped() {
        nested("")
            .right(&[
                "S -> aSb\nS -> ε\nS -> aSb -> aaSbb -> aabb",
                "G = ({S}, {a,b}, P, S)\nP = { S -> aSb | ε }\nw = aabb\n\nS => aSb => aaSbb => aabb\n\nThus S =>* aabb.",
                "We apply S -> aSb twice and then S -> ε.\nThe word aabb is derived as S => aSb => aaSbb => aabb, as required.",
                "Ableitung: S ⇒ aSb ⇒ aaSbb ⇒ aabb ✓",
            ])
            .wrong(&["S -> aSb | ε\nS => aSb => aabb\nSo aabb is in the language.", "S => aSb => aaSbb"])
            .invalid(&["S -> aSb | ε\nAnswer: TODO", "S => aSc => aaSbb => aabb"]);
    }

    #[test]
    fn the_last_attempt_counts() {
        nested("")
            .right(&["S => aSb => ab\nNo, too short.\nS => aSb => aaSbb => aabb"])
            .review(&["S => aSb => aaSbb => aabb\nS => aSb => ab", "S => aSb =>* aabb"]);
    }

    #[test]
    fn a_tree_is_read_from_brackets_an_outline_or_a_drawing() {
        nested("'tree'")
            .right(&[
                "Tree: [S a [S a [S ε] b] b] (with yield aabb)",
                "(S a\n   (S a (S eps) b)\n   b)",
                "S => aSb => aaSbb => aabb\nS(a, S(a, S(ε), b), b)",
                "S\n├── a\n├── S\n│   ├── a\n│   ├── S\n│   │   └── ε\n│   └── b\n└── b",
                "- S\n  - a\n  - S\n    - a\n    - S\n      - ε\n    - b\n  - b",
                "\\Tree [.S a [.S a [.S $\\epsilon$ ] b ] b ]",
                "\\begin{forest}\n[S [a] [S [a] [S [$\\varepsilon$]] [b]] [b]]\n\\end{forest}",
            ])
            .wrong(&["[S a [S a b] b]", "S\n  a\n  a\n  b\n  b"])
            .review(&["   S\n / | \\\na  S  b\n / | \\\na  S  b\n   |\n   ε", "![my tree](tree.png)"])
            .invalid(&["[S a [S a [S ε] b] b", "[S a [S a [S ε] b] b]]"]);
    }

    #[test]
    fn brackets_of_the_alphabet_are_told_from_remarks() {
        let keys = "alphabet = ['n', '+', '(', ')']\nword = '(n)+n'\nrequire = ['rightmost']";
        Trial::of("derivation", keys, "cfg", "E -> E+T | T\nT -> (E) | n").right(&[
            "E => E+T (E -> E+T) => E+n (rule 4) => T+n (2) => (E)+n (T -> (E)) => (T)+n => (n)+n",
            "E =>rm E + T =>rm E + n =>rm T + n =>rm ( E ) + n =>rm ( T ) + n =>rm ( n ) + n",
        ]);
    }

    #[test]
    fn a_leaf_of_an_outline_may_look_like_a_stroke() {
        Trial::of("derivation", "word = 'a+a'\nalphabet = ['a', '+']", "cfg", "S -> S+a | a")
            .right(&["S\n├── S\n│   └── a\n├── +\n└── a", "S =1=> S+a =2=> a+a"]);
    }
}
