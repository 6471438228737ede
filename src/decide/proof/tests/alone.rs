//! Single methods on the grammars that they were made for, and on mutants of those. Each must prove the right pairs,
//! so that the mutants lie just beside a proof.

use super::*;

const MUTANTS: usize = 400;

/// Whether a method shows that its second grammar includes its first.
type Claims<'a> = &'a dyn Fn(&Cfg, &Cfg, &mut Budget) -> bool;

/// Some mutants differ in short words and some only past a long run, which the methods' own guesses cannot see.
fn mutant(cfg: &Cfg, random: &mut Random) -> Cfg {
    let mut changed = cfg.clone();
    mutate(&mut changed, random);
    match random.below(4) {
        0 => unrolled(cfg, &changed, 2 + random.below(5)).map_or(changed, |(deep, ..)| deep),
        1 => {
            let mut rule = cfg.rules[random.below(cfg.rules.len())].clone();
            let place = random.below(rule.body.len() + 1);
            rule.body.splice(place..place, vec![Item::Terminal(Symbol::new(random.below(2))); 13]);
            cfg.with_rules([&cfg.rules[..], &[rule]].concat())
        }
        _ => changed,
    }
}

fn hold_against_mutants(groups: &[&[&str]], claims: Claims) {
    let groups: Vec<Vec<Cfg>> =
        groups.iter().map(|group| group.iter().map(|text| grammar("abc", text)).collect()).collect();
    for group in &groups {
        for other in &group[1..] {
            for [inner, outer] in [[&group[0], other], [other, &group[0]]] {
                let budget = &mut Limits::default().times(INCLUSION_WORK);
                assert!(claims(&simple(inner), &simple(outer), budget), "not proved:\n{inner:?}\n{outer:?}");
            }
        }
    }
    let random = &mut Random::new(7);
    let mut refused = 0;
    for _ in 0..MUTANTS {
        let group = &groups[random.below(groups.len())];
        let left = &group[random.below(group.len())];
        let right = &mutant(&group[random.below(group.len())], random);
        for ([inner, outer], lacks) in [[right, left], [left, right]].into_iter().zip(lacks_by_slices(left, right)) {
            if lacks {
                let is_claimed = scantly(|budget| claims(&simple(inner), &simple(outer), budget));
                assert!(!is_claimed, "a false proof:\n{:?}\n{:?}", inner.rules, outer.rules);
                refused += 1;
            }
        }
    }
    assert!(refused > MUTANTS / 2, "most mutants should change the language");
}

fn hold_equality(method: EqualityMethod, groups: &[&[&str]]) {
    hold_against_mutants(groups, &|left, right, budget| matches!(method(left, right, budget), Ok(Attempt::Equal(_))));
}

fn hold_inclusion(method: InclusionMethod, groups: &[&[&str]]) {
    hold_against_mutants(groups, &|inner, outer, budget| method(inner, outer, budget) == Ok(Inclusion::Holds));
}

#[test]
fn deterministic_grammars() {
    hold_equality(
        deterministic::compare,
        &[
            &["S -> aSb | c", "S -> aT | c\nT -> aTb | cb", "S -> aU | c\nU -> aSbb | cb"],
            &["S -> aSS | b", "S -> b | aT\nT -> bS | aTS", "S -> b | aU\nU -> bS | aSSS"],
            &["S -> aSbS | ε", "S -> aTS | ε\nT -> aTT | b", "S -> aU | ε\nU -> bS | aSbU"],
            &["S -> aSa | bSb | c", "S -> aA | bB | c\nA -> aAa | bBa | ca\nB -> aAb | bBb | cb"],
            &["S -> aSbS | c", "S -> aTS | c\nT -> cb | aTT"],
            &["S -> aSb | T\nT -> cT | ε", "S -> aU | cT | ε\nU -> aUb | cTb | b\nT -> cT | ε"],
        ],
    );
}

#[test]
fn repetition_written_in_other_ways() {
    hold_equality(
        repetition::compare,
        &[
            &[
                "S -> ScT | T\nT -> aSb | b",
                "S -> TR\nR -> cTR | ε\nT -> aSb | b",
                "S -> T | TR\nR -> cT | cTR\nT -> aSb | b",
            ],
            &["S -> SaS | Sb | c", "S -> cR\nR -> aSR | bR | ε"],
            &["S -> Aa | b\nA -> AcS | Sb | cSc", "S -> Aa | b\nA -> bbR | cScR\nR -> cSR | abR | ε"],
            &["S -> SaSb | ε", "S -> R\nR -> aSbR | ε", "S -> aSbS | ε"],
        ],
    );
}

#[test]
fn inequalities_of_counts() {
    hold_inclusion(
        counting::includes_unbalanced,
        &[
            &[
                "S -> TaT\nT -> TT | aTb | bTa | a | ε",
                "S -> a | aS | bSS | SbS | SSb",
                "S -> SaE | EaE\nE -> aEbE | bEaE | ε",
            ],
            &["S -> aS | aSbS | ε", "S -> D | DaS\nD -> aDbD | ε"],
            &["S -> aS | aScS | b", "S -> M | U\nM -> aMcM | b\nU -> aS | aMcU"],
            &[
                "S -> A | B\nA -> EaA | EaE\nB -> EbB | EbE\nE -> aEbE | bEaE | ε",
                "S -> PaP | MbM\nP -> PP | aPb | bPa | a | ε\nM -> MM | aMb | bMa | b | ε",
            ],
        ],
    );
}

#[test]
fn balances_with_rules_for_neighbours() {
    hold_inclusion(
        counting::includes_balanced,
        &[
            &["S -> SS | aSb | c", "S -> TS | T\nT -> aSb | c"],
            &["S -> aSbS | bSaS | ε", "S -> aB | bA | ε\nA -> aS | bAA\nB -> bS | aBB"],
            &["S -> EbEa\nE -> aEbE | bEaE | ε", "S -> Ba\nB -> bE | aBB\nE -> EE | aEb | bEa | ε"],
        ],
    );
}

#[test]
fn balances_with_remainders() {
    hold_inclusion(
        counting::includes_with_remainders,
        &[
            &[
                "E -> aObE | aEbO | bOaE | bEaO | ε\nO -> aEbE | aObO | bEaE | bOaO",
                "E -> EE | OO | aOb | bOa | ε\nO -> EO | OE | aEb | bEa",
            ],
            &["E -> aObE | aEbO | ε\nO -> aEbE | aObO", "E -> EE | OO | aOb | ε\nO -> EO | OE | aEb"],
        ],
    );
}

#[test]
fn effects_on_the_stack_of_a_parser() {
    hold_inclusion(
        effects::includes,
        &[
            &["S -> aSbS | ε", "S -> SS | aSb | ε", "S -> aTS | ε\nT -> aTT | b"],
            &["S -> SSa | Sb | c", "S -> cR\nR -> SaR | bR | ε"],
            &["S -> aSa | bSb | c", "S -> aA | bB | c\nA -> Sa\nB -> aAb | bBb | cb"],
        ],
    );
}

#[test]
fn complements_of_bounded_languages() {
    hold_inclusion(
        complement::includes,
        &[
            &[
                "S -> aSb | bX | Xa\nX -> aX | bX | ε",
                "S -> XbaX | U\nU -> aUb | A | B\nA -> aA | a\nB -> bB | b\nX -> aX | bX | ε",
                "S -> A | AE | EbX | AEaX | EaX | bX\nE -> aEb | ab\nA -> aA | a\nX -> aX | bX | ε",
            ],
            &[
                "S -> aSbb | bX | Xa | Xab\nX -> aX | bX | ε",
                "S -> XbaX | T\nT -> aTbb | A | Ab | B\nA -> aA | a\nB -> bB | b\nX -> aX | bX | ε",
            ],
        ],
    );
}

#[test]
fn regular_languages_within_grammars() {
    let groups: &[&[&str]] = &[
        &["S -> YYS | Y\nY -> a | b", "S -> YSY | Y\nY -> a | b", "S -> SSS | a | b"],
        &["S -> XbaX\nX -> aX | bX | ε", "S -> aS | Sb | bXa\nX -> aX | bX | ε"],
    ];
    // The method shows one direction, so the other is left to the one that is made for it.
    hold_against_mutants(groups, &|inner, outer, budget| {
        [covering::includes, regular::includes]
            .iter()
            .any(|method| method(inner, outer, budget) == Ok(Inclusion::Holds))
    });
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn regrouping_keeps_the_language(cfg in any_cfg(), pda in crate::testing::any_pda()) {
        for cfg in [cfg, pda.to_cfg(&mut Budget::unlimited()).unwrap()] {
            if let Ok(Some(regrouped)) = scantly(|budget| regroup::regrouped(&simple(&cfg), budget)) {
                prop_assert_eq!(lacks_by_slices(&cfg, &regrouped), [false; 2]);
            }
        }
    }
}

#[test]
fn regrouping_brings_a_stack_symbol_s_two_letters_together() {
    let from_a_stack = simple(&grammar("abc", "S -> aAS | ε\nA -> aAA | cA | b"));
    let written = simple(&grammar("abc", "S -> SaTb | ε\nT -> TaTb | Tc | ε"));
    let nest_alike = |cfg: &Cfg| scantly(|budget| visibly::compare(cfg, &written, budget));
    assert_eq!(nest_alike(&from_a_stack), Ok(Attempt::Unknown));
    let regrouped = scantly(|budget| regroup::regrouped(&from_a_stack, budget)).unwrap().unwrap();
    assert_eq!(nest_alike(&regrouped), Ok(Attempt::Equal(Method::VisiblyPushdown)));
}

/// The mutant's grammar against a set, with nothing else to hide a false proof.
#[test]
fn sets_of_patterns_against_grammars() {
    let cases = [
        ("{ a^n b^m | n <= m <= 2n }", "S -> aSb | aSbb | ε"),
        ("{ a^n b^(n-1) | n >= 1 }", "S -> aSb | a"),
        ("{ a^n c b^m | 2n <= 3m and m <= n }", "S -> aaaSbb | aSb | c"),
        ("{ (ab)^n c^n } ∪ { c^n }", "S -> T | C\nT -> abTc | ε\nC -> cC | ε"),
        ("{a,b}* \\ { a^n b^n }", "S -> aSb | bX | Xa\nX -> aX | bX | ε"),
    ];
    let random = &mut Random::new(8);
    for (set, rules) in cases {
        let set = crate::testing::subject(crate::testing::read(crate::notation::Kind::Set, "abc", set).model, 3, 22);
        let attempt = |cfg: &Cfg| {
            let own = Exponents::Grammar(simple(cfg));
            Limits::default()
                .slices()
                .lend(300_000, |budget| patterns::compare(set.exponents().unwrap(), &own, 3, budget))
        };
        let right = grammar("abc", rules);
        assert!(matches!(attempt(&right), Ok(Attempt::Equal(_))), "{rules}: {:?}", attempt(&right));
        for _ in 0..MUTANTS / 8 {
            let changed = mutant(&right, random);
            match attempt(&changed) {
                Ok(Attempt::Equal(_)) => {
                    assert_eq!(lacks_by_slices(&right, &changed), [false; 2], "{:?}", changed.rules)
                }
                Ok(Attempt::Differ(word)) => assert_ne!(set.test(&word), derives(&changed, &word).into()),
                Ok(Attempt::Unknown | Attempt::DifferBeyondReach) | Err(_) => {}
            }
        }
    }
}

#[test]
fn a_foreign_symbol_in_the_regular_part_of_a_set_is_not_overlooked() {
    let text = "{ a^n b^m | n <= m <= 2n } ∪ { w c | w in {a,b}*, |w| >= 12 }";
    let set = crate::testing::subject(crate::testing::read(crate::notation::Kind::Set, "abc", text).model, 2, 22);
    let reference = Exponents::Grammar(grammar("ab", "S -> aSb | aSbb | ε"));
    let attempt = patterns::compare(&reference, set.exponents().unwrap(), 2, &mut Limits::default().search());
    assert_eq!(attempt, Ok(Attempt::Unknown));
}
