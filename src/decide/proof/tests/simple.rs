//! The method for deterministic grammars on random ones. A blind mutant is seldom deterministic, and is refused at
//! once, so these are made to stay so.

use super::*;

const GRAMMARS: usize = 300;
const LETTERS: usize = 3;

fn any_item(cfg: &Cfg, random: &mut Random) -> Item {
    match random.below(3) {
        0 => Item::Terminal(Symbol::new(random.below(LETTERS))),
        _ => Item::Variable(Variable::new(random.below(cfg.names.len()))),
    }
}

/// The rules of a variable start with different letters, and one of them has nothing more or is empty.
fn any_grammar(random: &mut Random) -> Cfg {
    let mut cfg = Cfg::new("S");
    for _ in 0..random.below(3) {
        cfg.add_variable("A");
    }
    for head in cfg.variables() {
        let shortest = random.below(LETTERS);
        for letter in 0..LETTERS {
            let mut body = vec![Item::Terminal(Symbol::new(letter))];
            if letter != shortest {
                body.extend((0..1 + random.below(3)).map(|_| any_item(&cfg, random)));
            } else if random.below(4) == 0 {
                body.clear();
            }
            if letter == shortest || random.below(4) > 0 {
                cfg.add_rule(head, body);
            }
        }
    }
    cfg
}

/// The same language, with a variable and what follows it in some rule made one variable.
fn regrouped(cfg: &Cfg, random: &mut Random) -> Cfg {
    let mut result = cfg.clone();
    let index = random.below(cfg.rules.len());
    let body = &cfg.rules[index].body;
    let starts_a_pair = |pair: &[Item]| pair[0].variable().is_some();
    let Some(place) = body.windows(2).position(starts_a_pair) else { return result };
    let pair = &body[place..place + 2];
    let both = result.add_variable("P");
    for rule in cfg.rules.iter().filter(|rule| Item::Variable(rule.head) == pair[0]) {
        result.add_rule(both, [&rule.body[..], &pair[1..]].concat());
    }
    // The new variable's own rules may end with the pair too, and it is then its own recursion.
    for rule in &mut result.rules {
        if let Some(at) = rule.body.windows(2).skip(1).position(|window| window == pair) {
            rule.body.splice(at + 1..at + 3, [Item::Variable(both)]);
        }
    }
    result
}

/// Changes what follows the first letter of a rule.
fn slipped(cfg: &Cfg, random: &mut Random) -> Cfg {
    let mut result = cfg.clone();
    let body = &mut result.rules[random.below(cfg.rules.len())].body;
    if !body.is_empty() {
        let place = 1 + random.below(body.len());
        let dropped = random.below(2).min(body.len() - place);
        body.splice(place..place + dropped, [any_item(cfg, random)]);
    }
    result
}

fn compared(left: &Cfg, right: &Cfg) -> Attempt {
    let attempt = scantly(|budget| deterministic::compare(&left.reduced(), &right.reduced(), budget));
    if let Ok(Attempt::Differ(word)) = &attempt {
        assert_ne!(derives(left, word), derives(right, word), "{left:?}\n{right:?}");
    }
    attempt.unwrap_or(Attempt::Unknown)
}

#[test]
fn regrouped_grammars_are_proved_and_their_mutants_are_not() {
    let random = &mut Random::new(9);
    let mut proved = 0;
    let mut refuted = 0;
    let mut refuted_late = 0;
    for _ in 0..GRAMMARS {
        let left = any_grammar(random);
        let right = regrouped(&regrouped(&left, random), random);
        let attempt = compared(&left, &right);
        assert!(!matches!(attempt, Attempt::Differ(_)), "regrouping keeps the language");
        proved += usize::from(attempt == Attempt::Equal(Method::Deterministic));

        let mutant = slipped(&right, random);
        let word = match compared(&left, &mutant) {
            Attempt::Differ(word) => word,
            Attempt::Equal(_) => {
                assert_eq!(lacks_by_slices(&left, &mutant), [false; 2], "{left:?}\n{mutant:?}");
                continue;
            }
            Attempt::DifferBeyondReach | Attempt::Unknown => continue,
        };
        refuted += 1;

        // The same slip, so deep down that no short word shows it.
        let Some((deep, before, after)) = unrolled(&right, &mutant, 15 + random.below(15)) else { continue };
        let form = [before, as_form(&word), after].concat();
        let long_word = right.shortest().word(&form, &mut Budget::unlimited()).unwrap().unwrap();
        if derives(&left, &long_word) != derives(&deep, &long_word) {
            let attempt = compared(&left, &deep);
            assert!(!matches!(attempt, Attempt::Equal(_)), "a false proof:\n{left:?}\n{deep:?}");
            refuted_late += usize::from(matches!(attempt, Attempt::Differ(_)));
        }
    }
    assert!(proved > GRAMMARS / 2 && refuted > GRAMMARS / 3, "{proved} proved, {refuted} refuted");
    assert!(refuted_late > GRAMMARS / 10, "{refuted_late} refuted late");
}
