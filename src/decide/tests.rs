//! Each engine against its slow twin.

use super::ambiguity::{self, Ambiguity};
use super::member::machine::{End, Runner};
use super::member::rewriting;
use super::*;
use crate::model::machine::{Direction, Tape};
use crate::model::{
    Budget, Cfg, Grammar, Item, Language, Machine, Model, Operation, Production, Set, Word, by_length, symbols,
};
use crate::notation::Kind;
use crate::testing::*;
use proptest::collection::vec;
use proptest::prelude::*;
use std::sync::Arc;

fn ample() -> Budget {
    Budget::new(50_000_000)
}

fn in_order(words: impl IntoIterator<Item = Word>) -> Vec<Word> {
    let mut words: Vec<Word> = words.into_iter().collect();
    words.sort_by(by_length);
    words
}

fn check_comparison(reference: Model, answer: Model, longest: usize) -> Result<(), TestCaseError> {
    let right = listed(&reference, longest);
    let own = listed(&answer, longest);
    let missing = in_order(&right - &own);
    let extra = in_order(&own - &right);
    match compare(&subject(reference, 2, 8), &subject(answer, 2, 8)) {
        Finding::Same(_) => prop_assert!(missing.is_empty() && extra.is_empty()),
        Finding::Different(difference) => {
            for (found, expected) in [(&difference.missing, &missing), (&difference.extra, &extra)] {
                prop_assert!(
                    found.iter().filter(|word| word.len() <= longest).eq(expected.iter().take(difference::LISTED))
                );
            }
            for (length, tally) in difference.tallies.iter().enumerate().take(longest + 1) {
                let count = |words: &[Word]| words.iter().filter(|word| word.len() == length).count().into();
                prop_assert_eq!(
                    tally,
                    &Tally { shared: count(&in_order(&right & &own)), missing: count(&missing), extra: count(&extra) }
                );
            }
        }
        Finding::Undecided(doubt) => prop_assert!(false, "{doubt:?}"),
    }
    Ok(())
}

/// The number of parse trees of bounded height, counted up to two.
fn count_trees(cfg: &Cfg, word: &Word) -> usize {
    let mut counts = std::collections::BTreeMap::new();
    let rules: std::collections::BTreeSet<_> = cfg.rules.iter().collect();
    loop {
        fn ways(
            body: &[Item],
            part: &[crate::model::Symbol],
            counts: &std::collections::BTreeMap<(Item, Word), usize>,
        ) -> usize {
            let Some((&first, rest)) = body.split_first() else { return usize::from(part.is_empty()) };
            let own = |cut: usize| {
                first.terminal().map_or(counts.get(&(first, part[..cut].to_vec())).copied().unwrap_or(0), |symbol| {
                    usize::from(part[..cut] == [symbol])
                })
            };
            (0..=part.len()).map(|cut| own(cut) * ways(rest, &part[cut..], counts)).sum()
        }
        let parts = (0..=word.len()).flat_map(|from| (from..=word.len()).map(move |to| word[from..to].to_vec()));
        let total = |variable, part: &Word| {
            rules
                .iter()
                .filter(|rule| rule.head == variable)
                .map(|rule| ways(&rule.body, part, &counts))
                .sum::<usize>()
                .min(2)
        };
        let next = parts
            .flat_map(|part| cfg.variables().map(move |variable| (variable, part.clone())))
            .map(|(variable, part)| ((Item::Variable(variable), part.clone()), total(variable, &part)))
            .collect();
        if std::mem::replace(&mut counts, next) == counts {
            return counts[&(Item::Variable(cfg.start), word.clone())];
        }
    }
}

/// Whether it accepts, or `None` if it is still running after many steps.
fn run_plainly(machine: &Machine, word: &Word) -> Option<bool> {
    let mut tape: std::collections::BTreeMap<i64, _> =
        (0..).zip(word.iter().filter_map(|&symbol| machine.cell(symbol))).collect();
    let mut state = machine.states.starts[0];
    let mut head = 0;
    for _ in 0..3_000 {
        let read = tape.get(&head).copied().unwrap_or(Machine::BLANK);
        let is_on_tape = machine.tape != Tape::Bounded || (-1..=word.len() as i64).contains(&head);
        let Some(step) =
            machine.moves.iter().find(|step| is_on_tape && step.from == state && step.actions[0].read == read)
        else {
            return Some(machine.states.accepts(state));
        };
        tape.insert(head, step.actions[0].write);
        head += i64::from(step.actions[0].direction == Direction::Right)
            - i64::from(step.actions[0].direction == Direction::Left && (head > 0 || machine.tape != Tape::OneWay));
        state = step.to;
    }
    None
}

fn any_condition(numbers: &'static [&'static str]) -> impl Strategy<Value = String> {
    let number = || prop::sample::select(numbers);
    let comparison = (number(), prop::sample::select(vec!["=", "!=", "<", "<=", ">="]), number())
        .prop_map(|(left, relation, right)| format!("{left} {relation} {right}"));
    comparison.prop_recursive(2, 4, 2, |inner| {
        (inner.clone(), prop::sample::select(vec!["and", "or", "implies", "and not"]), inner)
            .prop_map(|(left, joint, right)| format!("({left}) {joint} ({right})"))
    })
}

fn any_set() -> impl Strategy<Value = String> {
    let patterns = prop::sample::select(vec![
        "a^i b^j a^k",
        "a^i b^(i+j) a^(2k+1)",
        "(ab)^i a^j b^k a^i",
        "a^i b^j a^j b^i a^k",
        "a^(i+k) b^j",
    ]);
    let counts = &["#a(w)", "#b(w)", "2 #b(w)", "|w|", "#ab(w)", "(#a(w) mod 2)", "#b(w) + 1", "0", "1", "3"];
    prop_oneof![
        (patterns, any_condition(&["i", "j", "k", "2j", "i + k", "(j mod 2)", "|i - j|", "min(i, k)", "0", "1", "2"]))
            .prop_map(|(pattern, condition)| format!("{{ {pattern} | {condition} }}")),
        (prop::sample::select(vec!["w", "w a w^R", "w w", "a w b^2"]), any_condition(counts))
            .prop_map(|(pattern, condition)| format!("{{ {pattern} | {condition} }}")),
        (any_condition(&["#a(u)", "#b(u)", "#b(u) + 1", "2"]), any_condition(counts))
            .prop_map(|(each, whole)| format!("{{ w | {whole}, for every prefix u of w: {each} }}")),
    ]
}

fn check_slices(subject: &Description, longest: usize) -> Result<(), TestCaseError> {
    let tester = subject.tester();
    for word in all_words(subject.size, longest) {
        prop_assert_eq!(
            subject.deep().contains(&word).map(Membership::from),
            Some(tester.test(&word)),
            "on {:?}",
            word
        );
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn membership_agrees_with_listing(model in any_model()) {
        let words = listed(&model, 4);
        let subject = subject(model, 2, 4);
        for word in all_words(2, 4) {
            prop_assert_eq!(subject.test(&word), words.contains(&word).into(), "on {:?}", word);
        }
    }

    #[test]
    fn slices_agree_with_listing(model in any_model()) {
        let longest = if let Model::Pda(_) = model { 4 } else { 7 };
        prop_assert_eq!(
            subject(model.clone(), 2, longest).deep().words().collect::<Vec<_>>(),
            in_order(listed(&model, longest))
        );
    }

    #[test]
    fn the_grammar_of_a_pda_has_its_words(pda in any_pda()) {
        prop_assert_eq!(listed(&Model::Cfg(pda.to_cfg(&mut ample()).unwrap()), 4), listed(&Model::Pda(pda), 4));
    }

    #[test]
    fn regular_languages_are_decided_exactly(reference in any_regular(), answer in any_regular()) {
        let finding = compare(&subject(reference.clone(), 2, 0), &subject(answer.clone(), 2, 0));
        prop_assert!(
            matches!(finding, Finding::Same(Evidence::Proof(_)))
                || matches!(finding, Finding::Different(found) if found.is_exact())
        );
        check_comparison(reference, answer, 7)?;
    }

    #[test]
    fn comparison_finds_the_first_words_and_the_counts(reference in any_model(), answer in any_model()) {
        check_comparison(reference, answer, 4)?;
    }

    #[test]
    fn hopcroft_merges_exactly_the_states_that_no_word_tells_apart(automaton in any_automaton()) {
        let dfa = automaton.to_nfa().determinise(&mut ample()).unwrap();
        let classes = dfa.classes();
        let suffixes = all_words(2, dfa.size().min(9)).collect::<Vec<_>>();
        let behaviours: Vec<Vec<bool>> = dfa
            .states()
            .map(|state| suffixes.iter().map(|word| dfa.is_final(dfa.run(state, word))).collect())
            .collect();
        for (one, other) in (0..dfa.size()).flat_map(|one| (0..one).map(move |other| (one, other))) {
            prop_assert_eq!(classes[one] == classes[other], behaviours[one] == behaviours[other]);
        }
    }

    #[test]
    fn digests_are_equal_for_two_descriptions_of_one_language(model in any_regular()) {
        let one = subject(model, 2, 8);
        let other = one.sibling(Model::Cfg(one.language().unwrap().grammar().unwrap().chomsky(&mut ample()).unwrap()));
        prop_assert_eq!(
            digest::of_automaton(one.dfa().unwrap(), "salt"),
            digest::of_automaton(other.dfa().unwrap(), "salt")
        );
        let by_rules = slicer::slice(&Language::ContextFree(other.grammar().unwrap().clone()), 2, &one.limits);
        prop_assert_eq!(digest::of_slices(one.deep(), "salt"), digest::of_slices(&by_rules, "salt"));
        prop_assert_ne!(digest::of_slices(one.deep(), "salt"), digest::of_slices(one.deep(), "pepper"));
    }

    #[test]
    fn fingerprints_agree_only_where_the_words_do(one in any_cfg(), rule in vec(any_item(), 3..7)) {
        let mut other = one.clone();
        other.add_rule(other.start, rule);
        let (agreed, word) = fingerprint::compare(&one, &other, 0, &Limits { length: 7, ..Limits::default() });
        let differing = &listed(&Model::Cfg(one), 7) ^ &listed(&Model::Cfg(other), 7);
        prop_assert!(differing.iter().all(|word| word.len() > agreed));
        prop_assert!(word.is_none_or(|word| differing.contains(&word)));
    }

    #[test]
    fn the_first_ambiguous_word_is_found_with_two_trees(cfg in any_cfg()) {
        let expected = all_words(2, 3).find(|word| count_trees(&cfg, word) > 1);
        match ambiguity::search(&cfg, &Limits { length: 3, ..Limits::default() }) {
            Ambiguity::NoneUpTo(length) => prop_assert_eq!((length, expected), (Some(3), None)),
            Ambiguity::Impossible => prop_assert_eq!(expected, None),
            Ambiguity::Word(word) => {
                let found = trees::parse_trees(&cfg, &word, 2, &mut ample()).unwrap();
                prop_assert!(
                    found[0] != found[1]
                        && found.iter().all(|tree| tree.leftmost().last() == Some(crate::model::cfg::as_form(&word)))
                );
                prop_assert_eq!(Some(word).filter(|word| word.len() <= 3), expected);
            }
        }
    }

    #[test]
    fn a_machine_said_to_loop_never_halts(machine in any_machine()) {
        for word in all_words(2, 3) {
            let end = Runner::new(&machine, 3_000).run(&word, &mut ample()).end;
            let plainly = run_plainly(&machine, &word);
            prop_assert_eq!(
                plainly,
                match end {
                    End::Accepts => Some(true),
                    End::Rejects => Some(false),
                    End::Loops | End::Stopped => None,
                }
            );
        }
    }

    #[test]
    fn monotone_grammars_give_the_same_words_forwards_and_backwards(
        cfg in any_cfg(),
        left in vec(any_item(), 2),
        right in vec(any_item(), 2..4),
    ) {
        let mut grammar = Grammar::from(&cfg);
        grammar.productions.retain(|rule| !rule.right.is_empty());
        grammar.productions.push(Production { left, right });
        let derived = rewriting::derive_up_to(&grammar, 4, &mut ample()).unwrap();
        prop_assert!(derived.complete);
        for word in all_words(2, 4) {
            prop_assert_eq!(rewriting::derives(&grammar, &word, &mut ample()), Ok(derived.words.contains(&word)));
        }
    }

    #[test]
    fn a_compiled_set_has_the_words_of_its_definition(text in any_set()) {
        check_slices(&subject(read(Kind::Set, "ab", &text).model, 2, 6), 6)?;
    }

    #[test]
    fn operations_have_the_words_of_their_definition(
        one in any_model(),
        other in prop_oneof![any_model(), any_set().prop_map(|text| read(Kind::Set, "ab", &text).model)],
        choice in 0..7usize,
    ) {
        let a = symbols(2).next().unwrap();
        let b = symbols(2).next_back().unwrap();
        let operations = [
            Operation::Union,
            Operation::Intersection,
            Operation::Difference,
            Operation::Concat,
            Operation::Star,
            Operation::Reverse,
            Operation::Image(vec![vec![b, a], vec![b]]),
        ];
        let parts = [other, one]
            .into_iter()
            .take(if choice < 4 { 2 } else { 1 })
            .map(|model| Set::Named(Arc::new(model)))
            .collect();
        check_slices(&subject(Model::Set(Set::Built(operations[choice].clone(), parts)), 2, 4), 4)?;
    }

    #[test]
    fn a_feature_is_claimed_only_if_every_wrong_word_has_it(
        reference in any_cfg(),
        answer in any_cfg(),
        part in vec(0..2usize, 1..4),
        choice in 0..3usize,
    ) {
        let feature = [Feature::Prefix, Feature::Suffix, Feature::Factor][choice](
            part.into_iter().map(crate::model::Symbol::new).collect(),
        );
        let [right, own] = [reference, answer].map(|cfg| subject(Model::Cfg(cfg), 2, 6));
        let product = finding::walk(right.deep(), own.deep(), &right.limits);
        let wrong = &listed(&right.model, 6) ^ &listed(&own.model, 6);
        prop_assert_eq!(
            features::all_have(&product, Side::is_wrong, &feature, &mut ample()),
            Ok(wrong.iter().all(|word| feature.is_in(word)))
        );
    }
}

#[test]
fn sets_keep_the_strongest_form_that_they_have() {
    let cases = [
        ("{ w in {a,b}* | #a(w) mod 3 = 1 and w contains bb }", "regular"),
        ("{ w in {a,b}* | #ab(w) = #ba(w) }", "regular"),
        ("{ w | |w| = 2k + 1 and k >= 1 }", "regular"),
        ("{ w | w = x abc y }", "regular"),
        ("{ w | for every prefix u of w: |#a(u) - #b(u)| <= 2 }", "regular"),
        ("{ a^n b^(2n) | n >= 0 }", "context-free"),
        ("{ a^i b^j c^k | odd(i) implies j = k }", "context-free"),
        ("{ a^n b^m c^(n+m) }", "context-free"),
        ("{ a^i b^j | |i - j| <= 1 }", "context-free"),
        ("{ w c w^R | w in {a,b}* }", "context-free"),
        ("{ w | w != w^R }", "context-free"),
        ("{ w | #a(w) = #b(w), for every prefix u of w: #a(u) >= #b(u) }", "context-free"),
        ("map({ a^n b^n } ∩ (aa)* b*, a -> cc, b -> ε) ∪ reverse({ a^n c^n })*", "context-free"),
        ("{ a^n b^n c^n | n >= 1 }", "counting"),
        ("{ a^p | prime(p) }", "counting"),
        ("{ a^(2^n) }", "listed"),
        ("{ w w | w in {a,b}* }", "listed"),
    ];
    for (text, expected) in cases {
        let set = subject(read(Kind::Set, "abc", text).model, 3, 40);
        let form = match set.language().unwrap() {
            Language::Regular(_) => "regular",
            Language::ContextFree(_) => "context-free",
            Language::Counting(_) => "counting",
            Language::Listed(_) | Language::Tested(_) | Language::Built(..) => "listed",
        };
        assert_eq!(form, expected, "{text}");
        assert!(text.contains("w w") || text.contains("^R") || set.deep().depth() == Some(40), "{text} is cut short");
    }
}

#[test]
fn fingerprints_carry_a_mirror_language_past_its_slices() {
    let palindromes = "S -> aSa | bSb | cSc | ε";
    let limits = Limits::default();
    let reach = Description::new(Model::Cfg(grammar("abc", palindromes)), 3, limits).deep().depth().unwrap();
    assert!(reach < 34);
    let one = grammar("abc", palindromes);
    let same = grammar("abc", "S -> aA | bB | cC | ε\nA -> Sa\nB -> Sb\nC -> Sc");
    assert_eq!(fingerprint::compare(&one, &same, reach, &limits), (40, None));
    let late = grammar("abc", &format!("T -> S | {}b\n{palindromes}", "a".repeat(35)));
    let (agreed, word) = fingerprint::compare(&one, &late, reach, &limits);
    assert_eq!((agreed, alphabet("abc").spell(&word.unwrap())), (35, format!("{}b", "a".repeat(35))));
}

#[test]
fn running_out_of_work_is_no_verdict() {
    let tiny = Limits { work: 3, ..Limits::default() };
    let [one, other] =
        ["S -> SS | aSb | ε", "S -> aSbS | ε"].map(|text| Description::new(Model::Cfg(grammar("ab", text)), 2, tiny));
    assert!(matches!(compare(&one, &other), Finding::Undecided(Doubt::TooShallow(_))));
}
